package runner

import (
	"os"
	"strconv"
	"syscall"
)

// confineToLoopback makes this process's socket on a port deaf to every other
// interface, and reports whether it could. Prism takes no address to listen on
// and does not hand out its socket, so the socket is looked up by its port.
func confineToLoopback(port int) bool {
	descriptors, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range descriptors {
		if fd, err := strconv.Atoi(entry.Name()); err == nil && listensOn(fd, port) {
			return syscall.BindToDevice(fd, "lo") == nil
		}
	}
	return false
}

func listensOn(fd, port int) bool {
	listening, err := syscall.GetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_ACCEPTCONN)
	if err != nil || listening == 0 {
		return false
	}
	switch address, _ := syscall.Getsockname(fd); address := address.(type) {
	case *syscall.SockaddrInet4:
		return address.Port == port
	case *syscall.SockaddrInet6:
		return address.Port == port
	}
	return false
}
