package builds

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

const linkName = "current"

// pin follows the link to the current build once, so that a reader's files all
// come from one build.
func pin(dir string) string {
	if !store.IsLocal(dir) || filepath.Base(dir) != linkName {
		return dir
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		return target
	}
	return dir
}

// checkLink refuses an output folder in which the link's name is taken.
func checkLink(out string) error {
	if !store.IsLocal(out) {
		return nil
	}
	path := filepath.Join(out, linkName)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if target, err := os.Readlink(path); err != nil || filepath.Dir(target) != buildsName {
		return fault.Invalid.Errorf("%s is not the link that Wasl makes: move it away, or choose another output", path)
	}
	return nil
}

// relink points the link at a build in one step.
func relink(out, id string) error {
	if !store.IsLocal(out) {
		return nil
	}
	path, target := filepath.Join(out, linkName), filepath.Join(buildsName, id)
	if now, _ := os.Readlink(path); now == target {
		return nil
	}
	draft := filepath.Join(out, buildsName, "."+linkName+".unfinished")
	_ = os.Remove(draft)
	err := os.Symlink(target, draft)
	if err != nil &&
		(runtime.GOOS == "windows" || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission)) {
		return nil // where there are no links, readers have the manifest
	}
	if err != nil {
		return err
	}
	return os.Rename(draft, path)
}
