package annotate

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/annotating"
)

// Spark, Arrow and Wasl's own reader pass over these names when they read a folder.
const (
	receiptName = "_SUCCESS"
	workName    = ".wasl-work"
	jobName     = ".wasl-annotate-job.json"
	lockName    = ".wasl-annotate.lock"
	// ownerName marks a folder whose parts Wasl wrote, and so may replace.
	ownerName = ".wasl-annotate"
)

// An output is the folders of a run, which this process has to itself.
type output struct {
	// folders is that of the kept records, and perhaps that of the rejected ones.
	folders []*folder
	unlocks []func()
}

type folder struct {
	path    string
	parts   map[string]int64 // the size of each that it had at the start, by name
	receipt *Receipt
}

func (o *output) unlock() {
	for _, unlock := range o.unlocks {
		unlock()
	}
}

// lockOutput returns a context that ends if a lock is lost.
func lockOutput(ctx context.Context, p *plan) (context.Context, *output, error) {
	o := &output{}
	for _, path := range []string{p.params.Output, p.params.Rejected} {
		if path == "" {
			continue
		}
		held, unlock, err := store.Lock(ctx, store.Join(path, lockName))
		if _, refused := errors.AsType[*fs.PathError](err); refused && store.IsLocal(path) {
			err = fault.Invalid.Errorf("cannot write to %s: choose a folder that you may write to (%w)", path, err)
		}
		if err == nil {
			f := &folder{path: path, parts: map[string]int64{}}
			ctx, o.folders, o.unlocks = held, append(o.folders, f), append(o.unlocks, unlock)
			err = f.claim(ctx, p.files)
		}
		if err != nil {
			o.unlock()
			return nil, nil, err
		}
	}
	return ctx, o, nil
}

// list returns the files that are in the folder itself, and not below it.
func (f *folder) list(ctx context.Context) ([]store.Info, error) {
	files, err := store.List(ctx, f.path)
	return slices.DeleteFunc(files, func(file store.Info) bool { return !f.holds(file.Path) }), err
}

func (f *folder) holds(path string) bool { return store.Join(f.path, nameOf(path)) == path }

func isPart(path string) bool { return strings.HasPrefix(nameOf(path), annotating.PartPrefix) }

// claim refuses a folder in which a run would overwrite its input, or another program's files.
func (f *folder) claim(ctx context.Context, inputs []store.Info) error {
	for _, input := range inputs {
		if isPart(input.Path) && store.Same(input.Path, store.Join(f.path, nameOf(input.Path))) {
			return fault.Invalid.Errorf("the input %s would be replaced by the output: choose another folder",
				input.Path)
		}
	}
	files, err := f.list(ctx)
	if err != nil {
		return err
	}
	has := func(name string) bool {
		return slices.ContainsFunc(files, func(file store.Info) bool { return nameOf(file.Path) == name })
	}
	for _, file := range files {
		if isPart(file.Path) {
			f.parts[nameOf(file.Path)] = file.Size
		}
	}
	if !has(ownerName) {
		if len(f.parts) > 0 || has(receiptName) {
			return fault.Invalid.Errorf("%s holds parts that wasl annotate did not write: choose another folder",
				f.path)
		}
		_, err := store.WriteFile(ctx, store.Join(f.path, ownerName), nil)
		return err
	}
	if !has(receiptName) {
		return nil
	}
	return f.readReceipt(ctx)
}

func (f *folder) readReceipt(ctx context.Context) error {
	path := store.Join(f.path, receiptName)
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	var receipt Receipt
	if json.Unmarshal(data, &receipt) == nil { // a damaged one vouches for nothing
		f.receipt = &receipt
	}
	if receipt.Version > receiptVersion {
		return fault.Invalid.Errorf("%s has version %d, and this Wasl reads up to %d: upgrade Wasl, "+
			"or choose another folder",
			path, receipt.Version, receiptVersion)
	}
	return nil
}

// upToDate returns the receipt of an earlier run with the same id, if all its files are there.
func (o *output) upToDate(id string) (Receipt, bool) {
	for i, f := range o.folders {
		if f.receipt == nil || f.receipt.ID != id {
			return Receipt{}, false
		}
		listed := map[string]int64{}
		for _, file := range f.receipt.Files {
			if file.Rejected == (i > 0) {
				listed[file.Name] = file.Size
			}
		}
		if !maps.Equal(listed, f.parts) {
			return Receipt{}, false
		}
	}
	return *o.folders[0].receipt, true
}

// removeOtherWork removes what unfinished runs of other inputs or settings left.
func (o *output) removeOtherWork(ctx context.Context, scratch string) error {
	if own, err := store.List(ctx, scratch); err != nil || len(own) > 0 {
		return err
	}
	return store.RemoveAll(ctx, store.Join(o.folders[0].path, workName))
}

// publish replaces the folders' parts, and writes the receipts last. If it fails, it leaves no parts.
func (o *output) publish(ctx context.Context, receipt Receipt, parts []annotating.Part) error {
	text, err := json.MarshalIndent(receipt, "", "  ")
	if err != nil {
		return err
	}
	current := map[string]bool{}
	for _, part := range parts {
		current[part.File.Path] = true
	}
	err = o.remove(ctx, func(path string) bool { return nameOf(path) == receiptName })
	if err == nil {
		err = publishAll(ctx, parts)
	}
	if err == nil {
		err = o.remove(ctx, func(path string) bool { return isPart(path) && !current[path] || store.IsDraft(path) })
	}
	for _, f := range slices.Backward(o.folders) {
		if err == nil {
			_, err = store.WriteFile(ctx, store.Join(f.path, receiptName), append(text, '\n'))
		}
	}
	if err != nil {
		written := func(path string) bool { return isPart(path) || nameOf(path) == receiptName }
		return errors.Join(err, o.remove(context.WithoutCancel(ctx), written))
	}
	return nil
}

func publishAll(ctx context.Context, parts []annotating.Part) error {
	const atOnce = 16
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, part := range parts {
		group.Go(func() error {
			if err := part.Publish(ctx); err != nil {
				return err
			}
			return store.Sync(ctx, part.File.Path)
		})
	}
	return group.Wait()
}

func (o *output) remove(ctx context.Context, unwanted func(path string) bool) error {
	var paths []string
	for _, f := range o.folders {
		files, err := f.list(ctx)
		if err != nil {
			return err
		}
		for _, file := range files {
			if unwanted(file.Path) {
				paths = append(paths, file.Path)
			}
		}
	}
	return store.RemoveEach(ctx, paths)
}
