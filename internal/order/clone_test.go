package order_test

import (
	"reflect"
	"testing"
	"time"

	"dispatchbot/internal/order"
)

// eachReference visits each slice, map and pointer that a struct holds, at any depth.
func eachReference(value reflect.Value, path string, visit func(path string, reference reflect.Value)) {
	if value.Type() == reflect.TypeFor[time.Time]() { // which is never altered
		return
	}
	switch value.Kind() { //nolint:exhaustive // the rest are copied by assignment
	case reflect.Struct:
		for field, inner := range value.Fields() {
			eachReference(inner, path+"."+field.Name, visit)
		}
	case reflect.Slice, reflect.Map, reflect.Pointer, reflect.Interface:
		visit(path, value)
	}
}

func TestACloneSharesNothing(t *testing.T) {
	var r order.Request
	held := map[string]uintptr{}
	eachReference(reflect.ValueOf(&r).Elem(), "", func(path string, reference reflect.Value) {
		if reference.Kind() == reflect.Map {
			reference.Set(reflect.MakeMap(reference.Type()))
		} else {
			reference.Set(reflect.MakeSlice(reference.Type(), 1, 1))
		}
		held[path] = reference.Pointer()
		eachReference(reflect.Zero(reference.Type().Elem()), path, func(inner string, _ reflect.Value) {
			t.Errorf("%s is deeper than Clone copies", inner)
		})
	})
	clone := r.Clone()
	if !reflect.DeepEqual(clone, &r) {
		t.Errorf("the clone is %+v", clone)
	}
	eachReference(reflect.ValueOf(clone).Elem(), "", func(path string, reference reflect.Value) {
		if reference.Pointer() == held[path] {
			t.Errorf("%s is shared", path)
		}
	})
}
