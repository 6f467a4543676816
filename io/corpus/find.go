package corpus

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

// Find returns the files that a path stands for, in order: the file of just
// that name, or else those below the folder, or else those that match it as a
// pattern. Hidden files count only when they are named. Finding none is an
// error that matches fs.ErrNotExist.
func Find(ctx context.Context, path string) ([]store.Info, error) {
	if path == "" {
		return nil, notFoundError("the name of an input is empty")
	}
	isPattern := strings.ContainsAny(path, "*?[{")
	if !isLocalFolder(path) && !strings.HasSuffix(path, "/") {
		file, err := store.Stat(ctx, path)
		if err == nil {
			return []store.Info{file}, nil
		}
		if !errors.Is(err, fs.ErrNotExist) && !isPattern {
			return nil, err
		}
	}
	if isPattern && !isLocalFolder(path) {
		return findMatches(ctx, path)
	}
	files, err := store.List(ctx, path)
	files = withoutHidden(files, path)
	if err != nil || len(files) > 0 {
		return files, err
	}
	if isLocalFolder(path) {
		return nil, notFoundError(path + ": the folder holds no files")
	}
	return nil, notFoundError(path + ": no such file or folder")
}

func findMatches(ctx context.Context, pattern string) ([]store.Info, error) {
	files, err := store.Glob(ctx, pattern)
	if err != nil {
		return nil, err
	}
	if folder, rest := doublestar.SplitPattern(filepath.ToSlash(pattern)); !isHidden(rest) {
		files = withoutHidden(files, folder)
	}
	if len(files) == 0 {
		return nil, notFoundError(pattern + ": no file matches; check the folder and the extension, " +
			"and write ** to look in subfolders")
	}
	return files, nil
}

type notFoundError string

func (e notFoundError) Error() string { return string(e) }
func (notFoundError) Unwrap() []error { return []error{fs.ErrNotExist, fault.Invalid} }

func isLocalFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func withoutHidden(files []store.Info, folder string) []store.Info {
	return slices.DeleteFunc(files, func(file store.Info) bool {
		below, err := filepath.Rel(folder, file.Path)
		return err == nil && isHidden(filepath.ToSlash(below))
	})
}

// isHidden recognises what file managers, editors and batch jobs leave beside data.
func isHidden(path string) bool {
	for name := range strings.SplitSeq(path, "/") {
		if strings.HasPrefix(name, ".") && name != "." && name != ".." ||
			slices.Contains([]string{"__MACOSX", "Thumbs.db", "desktop.ini", "_SUCCESS"}, name) {
			return true
		}
	}
	return false
}
