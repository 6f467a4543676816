package builds

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

// Build is a manifest and the folder that its files are in.
type Build struct {
	Manifest
	Dir string
}

// Open reads the current build of an output folder, or the build in a folder
// below it. The build stays the same while later ones are published, until it
// is older than those that are kept.
func Open(ctx context.Context, dir string) (*Build, error) {
	dir = pin(dir)
	path := store.Join(dir, manifestName)
	data, err := store.ReadFile(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := store.Reach(ctx, dir); err != nil {
			return nil, err
		}
		return nil, fault.Invalid.Errorf("%s holds no finished build: give the output folder of `wasl build` (%w)",
			dir, err)
	}
	if err != nil {
		return nil, err
	}
	stored, err := parseManifest(path, data)
	if err != nil {
		return nil, err
	}
	if stored.Build != "" {
		dir = buildDir(dir, stored.Build)
	}
	return &Build{stored.Manifest, dir}, nil
}

// Path returns where one of the build's files is.
func (b *Build) Path(file File) string { return store.Join(b.Dir, file.Path) }

// Find returns the path of the first file of a kind. The scheme is named as in
// the manifest, or is empty for a file of the whole build.
func (b *Build) Find(kind Kind, scheme string) (path string, ok bool) {
	if paths := b.FindAll(kind, scheme); len(paths) > 0 {
		return paths[0], true
	}
	return "", false
}

// FindAll is like Find for kinds that come in several files.
func (b *Build) FindAll(kind Kind, scheme string) []string {
	var paths []string
	for _, file := range b.Files {
		if file.Kind == kind && strings.EqualFold(file.Scheme, scheme) {
			paths = append(paths, b.Path(file))
		}
	}
	return paths
}

// MappedModels returns the paths of a scheme's memory-mapped models: the binary ones, or else the compact ones.
func (b *Build) MappedModels(scheme string) []string {
	if paths := b.FindAll(Binary, scheme); len(paths) > 0 {
		return paths
	}
	return b.FindAll(Compact, scheme)
}
