package builds

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

const (
	buildsName = "builds"
	workName   = "work"
	lockName   = ".wasl.lock"
	jobName    = "job.json"
)

func buildDir(out, id string) string { return store.Join(out, buildsName, id) }

// Reserved lists the names in an output folder that hold what Wasl wrote.
func Reserved() []string { return []string{manifestName, linkName, buildsName, workName, lockName} }

// Output is an output folder that this process has to itself.
type Output struct {
	dir     string
	keep    int
	unlock  func()
	history *history
	// current and its version are OUT/manifest.json as this run last saw it.
	current storedManifest
	version string
}

// Lock takes an output folder for one run, which keeps the given number of
// builds besides the current one. The run must work under the returned context,
// which ends if the lock is lost, and call Unlock.
func Lock(ctx context.Context, dir string, keep int) (context.Context, *Output, error) {
	if keep < 0 {
		return nil, nil, fault.Invalid.Errorf("cannot keep %d old builds: give 0 or more", keep)
	}
	held, unlock, err := store.Lock(ctx, store.Join(dir, lockName))
	if _, refused := errors.AsType[*fs.PathError](err); refused && store.IsLocal(dir) {
		return nil, nil, fault.Invalid.Errorf("cannot write to the output %s: "+
			"choose a folder that you may write to (%w)", dir, err)
	}
	if err != nil {
		return nil, nil, err
	}
	o := &Output{dir: dir, keep: keep, unlock: unlock}
	if err := o.load(held); err != nil {
		unlock()
		return nil, nil, err
	}
	return held, o, nil
}

func (o *Output) load(ctx context.Context) error {
	if err := checkLink(o.dir); err != nil {
		return err
	}
	path := store.Join(o.dir, manifestName)
	data, version, err := store.ReadVersion(ctx, path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err == nil {
		if o.current, err = parseManifest(path, data); err != nil {
			return err
		}
		if o.current.Build == "" {
			return fault.Invalid.Errorf("%s is a single build: give the output folder that holds it, or another", o.dir)
		}
		o.version = version
	}
	o.history, err = loadHistory(ctx, o.dir)
	return err
}

// Unlock gives the folder back.
func (o *Output) Unlock() { o.unlock() }

// Work returns the folder for the run's cache and scratch.
func (o *Output) Work() string { return store.Join(o.dir, workName) }

// JobFile returns where the run records its cluster job. It is not in the work folder, which may be deleted.
func (o *Output) JobFile() string { return store.Join(o.dir, buildsName, jobName) }

// UpToDate returns the current build if it has this id and all its files are
// there, and nil otherwise. The id is a digest of all that a build depends on.
func (o *Output) UpToDate(ctx context.Context, id string) (*Build, error) {
	if o.current.Build != id {
		return nil, nil
	}
	build := &Build{o.current.Manifest, buildDir(o.dir, id)}
	if problems, err := build.verifySizes(ctx); err != nil || len(problems) > 0 {
		return nil, err
	}
	return build, o.settle(ctx) // the run that published it may have died right after
}

// Begin returns the folder to write a build's files to. It may hold some from a
// run of the same id that was killed.
func (o *Output) Begin(ctx context.Context, id string) (dir string, _ error) {
	if !validID(id) {
		return "", fmt.Errorf("%q cannot name a build", id)
	}
	if o.history.index(id) >= 0 {
		return buildDir(o.dir, id), nil
	}
	o.history.Builds = append(o.history.Builds, record{ID: id})
	return buildDir(o.dir, id), o.history.save(ctx)
}

// Publish makes the build that was begun under id the current one, and deletes
// the builds that are no longer kept.
func (o *Output) Publish(ctx context.Context, id string, manifest Manifest) (*Build, error) {
	build := &Build{manifest, buildDir(o.dir, id)}
	if err := build.seal(ctx); err != nil {
		return nil, err
	}
	if err := o.history.finish(ctx, id, manifest.Files); err != nil {
		return nil, err
	}
	pointer := storedManifest{manifestFormat, id, manifest}
	data, err := encode(pointer)
	if err != nil {
		return nil, err
	}
	if o.version, err = store.Swap(ctx, store.Join(o.dir, manifestName), o.version, data); err != nil {
		return nil, err
	}
	o.current = pointer
	return build, o.settle(ctx)
}

// settle does what follows from a new current build. It can be repeated.
func (o *Output) settle(ctx context.Context) error {
	if err := relink(o.dir, o.current.Build); err != nil {
		return err
	}
	return o.history.prune(ctx, o.current.Build, o.keep)
}

// seal makes sure that a build's files are whole and durable, and then writes
// its manifest.
func (b *Build) seal(ctx context.Context) error {
	problems, err := b.verifySizes(ctx)
	if err != nil {
		return err
	}
	if len(problems) > 0 {
		return fmt.Errorf("the build is not published: %s: %s", problems[0].Path, problems[0].Reason)
	}
	if err := removeDrafts(ctx, b.Dir); err != nil {
		return err
	}
	err = b.eachFile(ctx, func(ctx context.Context, _ int, file File) error { return store.Sync(ctx, b.Path(file)) })
	if err != nil {
		return err
	}
	data, err := encode(storedManifest{format: manifestFormat, Manifest: b.Manifest})
	if err != nil {
		return err
	}
	path := store.Join(b.Dir, manifestName)
	if _, err := store.WriteFile(ctx, path, data); err != nil {
		return err
	}
	return store.Sync(ctx, path)
}

func removeDrafts(ctx context.Context, dir string) error {
	if !store.IsLocal(dir) {
		return nil // an unfinished upload leaves nothing
	}
	files, err := store.List(ctx, dir)
	for _, file := range files {
		if store.IsDraft(file.Path) {
			err = errors.Join(err, store.Remove(ctx, file.Path))
		}
	}
	return err
}
