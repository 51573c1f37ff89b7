// Package list holds what the standard slices package lacks.
package list

import "iter"

// Filter returns the items to keep, in a new slice.
func Filter[S ~[]T, T any](items S, keep func(T) bool) S {
	var kept S
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Lazily gives what a function makes of each item, when it is asked for.
func Lazily[T, U any](items []T, convert func(T) U) iter.Seq[U] {
	return func(yield func(U) bool) {
		for _, item := range items {
			if !yield(convert(item)) {
				return
			}
		}
	}
}

// Any reports whether anything holds of any item.
func Any[T any](items iter.Seq[T], holds func(T) bool) bool {
	for item := range items {
		if holds(item) {
			return true
		}
	}
	return false
}
