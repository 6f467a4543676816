// Package adjacent groups the neighbouring items of a slice.
package adjacent

import "iter"

// Runs yields each stretch of items that share a key.
func Runs[T any, K comparable](items []T, key func(*T) K) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for start, end := 0, 0; start < len(items); start = end {
			for end < len(items) && key(&items[end]) == key(&items[start]) {
				end++
			}
			if !yield(items[start:end]) {
				return
			}
		}
	}
}
