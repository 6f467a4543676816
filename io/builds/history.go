package builds

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

const historyName = "history.json"

var historyFormat = format{"wasl-history", 1}

// history lists the builds that Wasl began in an output folder, oldest first.
// Nothing that it does not list is ever deleted.
type history struct {
	format
	Builds []record `json:"builds"`

	out, version string
}

type record struct {
	ID       string   `json:"id"`
	Finished bool     `json:"finished,omitempty"`
	Files    []string `json:"files,omitempty"`
}

func (h *history) path() string { return store.Join(h.out, buildsName, historyName) }

// loadHistory reads an output folder's history, or starts one.
func loadHistory(ctx context.Context, out string) (*history, error) {
	h := &history{format: historyFormat, out: out}
	data, version, err := store.ReadVersion(ctx, h.path())
	if errors.Is(err, fs.ErrNotExist) {
		return h, h.start(ctx)
	}
	if err != nil {
		return nil, err
	}
	h.version = version
	if err := historyFormat.decode(h.path(), data, h); err != nil {
		return nil, err
	}
	for _, r := range h.Builds {
		if !validID(r.ID) || slices.ContainsFunc(r.Files, func(file string) bool { return !validPath(file) }) {
			return nil, fault.Damaged.Errorf("%s is damaged: the build %q names a path outside its folder",
				h.path(), r.ID)
		}
	}
	return h, nil
}

// start claims the folders in which Wasl deletes things, if they are empty.
func (h *history) start(ctx context.Context) error {
	var folders errgroup.Group
	for _, name := range []string{buildsName, workName} {
		folders.Go(func() error { return checkEmpty(ctx, store.Join(h.out, name)) })
	}
	if err := folders.Wait(); err != nil {
		return err
	}
	return h.save(ctx)
}

func checkEmpty(ctx context.Context, dir string) error {
	files, err := store.List(ctx, dir)
	for _, file := range files {
		if !store.IsDraft(file.Path) {
			return fault.Invalid.Errorf("%s is in a folder that Wasl needs for itself: move it away, "+
				"or choose another output",
				file.Path)
		}
	}
	return err
}

func (h *history) save(ctx context.Context) error {
	data, err := encode(h)
	if err != nil {
		return err
	}
	h.version, err = store.Swap(ctx, h.path(), h.version, data)
	return err
}

func (h *history) index(id string) int {
	return slices.IndexFunc(h.Builds, func(r record) bool { return r.ID == id })
}

// finish makes a build the newest.
func (h *history) finish(ctx context.Context, id string, files []File) error {
	newest := record{ID: id, Finished: true}
	for _, file := range files {
		newest.Files = append(newest.Files, file.Path)
	}
	h.Builds = append(slices.DeleteFunc(h.Builds, func(r record) bool { return r.ID == id }), newest)
	return h.save(ctx)
}

// prune deletes all builds but the current one and the newest keep others.
func (h *history) prune(ctx context.Context, current string, keep int) error {
	var kept []record
	var removals errgroup.Group
	for _, r := range slices.Backward(h.Builds) {
		switch {
		case r.ID == current:
		case r.Finished && keep > 0:
			keep--
		default:
			removals.Go(func() error { return r.remove(ctx, buildDir(h.out, r.ID)) })
			continue
		}
		kept = slices.Insert(kept, 0, r)
	}
	if err := removals.Wait(); err != nil || len(kept) == len(h.Builds) {
		return err
	}
	h.Builds = kept
	return h.save(ctx)
}

// remove deletes a build, its manifest first so that it never looks whole. What
// somebody else has put beside a finished build's files stays.
func (r record) remove(ctx context.Context, dir string) error {
	if err := store.Remove(ctx, store.Join(dir, manifestName)); err != nil {
		return err
	}
	if !r.Finished {
		return store.RemoveAll(ctx, dir)
	}
	paths := make([]string, len(r.Files))
	for i, file := range r.Files {
		paths[i] = store.Join(dir, file)
	}
	if err := store.RemoveEach(ctx, paths); err != nil {
		return err
	}
	if store.IsLocal(dir) {
		for _, file := range append(r.Files, manifestName) {
			for file != "." {
				file = path.Dir(file)
				_ = os.Remove(store.Join(dir, file)) // fails, as it should, on a folder that is not empty
			}
		}
	}
	return nil
}
