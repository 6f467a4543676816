package stage

import (
	"crypto/rand"
	"io"
	"os"
	"strconv"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Program returns a digest of the running program. It is part of the key of all that is [Cached], so
// that nothing is reused once the code that made it has changed.
func Program() string { return program() }

var program = sync.OnceValue(func() string {
	// On Linux the first is this very program, even if an upgrade has since replaced its file.
	path, _ := os.Executable()
	for _, path := range []string{"/proc/self/exe", path} {
		if digest, err := digestFile(path); err == nil {
			return digest
		}
	}
	return rand.Text() // a program that cannot be read reuses nothing
})

func digestFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest := xxhash.New()
	_, err = io.Copy(digest, file)
	return strconv.FormatUint(digest.Sum64(), 16), err
}
