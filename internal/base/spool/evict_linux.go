package spool

import (
	"syscall"
	"time"
)

// A core reads some tens of megabytes in this time.
const evictionInterval = 20 * time.Millisecond

// keepEvicting unmaps the pages of a shared mapping until stop returns. Their content stays in the page cache.
func keepEvicting(mapped []byte) (stop func()) {
	stopped := make(chan struct{})
	go func() {
		for ticks := time.Tick(evictionInterval); ; {
			select {
			case <-ticks:
				_ = syscall.Madvise(mapped, syscall.MADV_DONTNEED) // it is only advice
			case <-stopped:
				return
			}
		}
	}()
	return func() { stopped <- struct{}{} }
}
