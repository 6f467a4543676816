//go:build !linux && !darwin

package store

// FreeSpace returns -1: the room on a disk is unknown on this system.
func FreeSpace(string) int64 { return -1 }
