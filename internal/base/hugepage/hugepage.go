// Package hugepage makes large slices that are quick to reach at random.
//
// With ordinary pages, such a read also misses the processor's cache of addresses, which in a virtual
// machine costs about as much as the read itself. Many Linux systems give huge pages only on request.
package hugepage

import "unsafe"

const pageBytes = 2 << 20

// Make is like make([]T, n).
func Make[T any](n int) []T {
	slice := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size >= 2*pageBytes {
		request(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(slice))), size))
	}
	return slice
}

// Resize returns a slice of length n with any content, in the room of old if that is large enough.
// New room is a little larger than needed, since the next call may well ask for a little more.
func Resize[T any](old []T, n int) []T {
	if n > cap(old) {
		old = Make[T](n + n/8)
	}
	return old[:n]
}
