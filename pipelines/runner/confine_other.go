//go:build !linux

package runner

// confineToLoopback needs Linux, which can tie a listening socket to an interface.
func confineToLoopback(int) bool { return false }
