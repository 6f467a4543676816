// Package prefetch brings scattered bytes into the processor's cache together.
//
// A read that misses the cache waits some hundreds of nanoseconds. The processor
// overlaps such waits only among the few hundred instructions that it has in
// flight, so a loop that does nothing but read overlaps the most.
package prefetch

// Elements reads the element at each index that lies within data. Its result means
// nothing, and only keeps the compiler from dropping the reads.
//
//go:noinline
func Elements[T byte | uint32](data []T, indexes []uint64) (sum T) {
	for _, index := range indexes {
		if index < uint64(len(data)) {
			sum += data[index]
		}
	}
	return sum
}

// Slices is Elements for the first and last byte of each slice, none of which is empty.
//
//go:noinline
func Slices(slices [][]byte) (sum byte) {
	for _, slice := range slices {
		sum += slice[0] + slice[len(slice)-1]
	}
	return sum
}
