// Package docs is the manual. Its tests write the reference pages from their
// tables, run the examples, and hold the code to the architecture page.
package docs
