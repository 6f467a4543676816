package builds

import (
	"path/filepath"
	"testing"
)

func FuzzManifestStaysInItsFolder(f *testing.F) {
	f.Add([]byte(`{"format":"wasl-build","version":1,"build":"a","schemes":[{"row":{"name":"TB"}}],"files":[{"path":"TB/text.txt","size":1}]}`))
	f.Add([]byte(`{"format":"wasl-build","version":1,"files":[{"path":"TB/../../x"}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		stored, err := parseManifest(manifestName, data)
		if err != nil {
			return
		}
		for _, file := range stored.Files {
			if !filepath.IsLocal(file.Path) || !filepath.IsLocal(filepath.Join(stored.Build, file.Path)) {
				t.Errorf("accepted %q in the build %q", file.Path, stored.Build)
			}
		}
	})
}
