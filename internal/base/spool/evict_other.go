//go:build !linux

package spool

// keepEvicting leaves the pages to the system, which takes them back when it needs them.
func keepEvicting([]byte) (stop func()) { return func() {} }
