package hugepage

import "syscall"

// request takes memory that starts at a page, as Go's large allocations do.
func request(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // ordinary pages will do
}
