package estimate

import (
	"context"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// FindCounts returns the saved counts that match some patterns, each once, and
// their settings. It refuses counts that are incomplete or damaged, or whose
// settings differ.
func FindCounts(ctx context.Context, patterns []string) (runs []Run, settings countfile.Settings, _ error) {
	for _, pattern := range patterns {
		files, err := store.Glob(ctx, pattern)
		if err != nil {
			return nil, settings, err
		}
		if len(files) == 0 {
			return nil, settings, fmt.Errorf("no file matches %s: give counts that were saved with --save-counts",
				pattern)
		}
		for _, file := range files {
			if slices.ContainsFunc(runs, func(run Run) bool { return store.Same(run.Path, file.Path) }) {
				continue
			}
			own, err := verify(ctx, file.Path)
			if err != nil {
				return nil, settings, err
			}
			if len(runs) > 0 && !mergeable(own, settings) {
				return nil, settings, mismatch(file.Path, own, runs[0].Path, settings)
			}
			runs, settings = append(runs, Run{Path: file.Path}), own
		}
	}
	return runs, settings, nil
}

func verify(ctx context.Context, path string) (countfile.Settings, error) {
	file, err := countfile.Open(ctx, path)
	if err != nil {
		return countfile.Settings{}, err
	}
	defer file.Close()
	return file.Settings, file.Verify()
}

// mergeable allows for other analysers, since counts that were saved before an upgrade had another embedded one.
func mergeable(a, b countfile.Settings) bool {
	a.Analyser = b.Analyser
	return a == b
}

func mismatch(path string, settings countfile.Settings, otherPath string, other countfile.Settings) error {
	return fmt.Errorf("%s (%v) cannot be merged with %s (%v): count both with the same settings",
		path, settings, otherPath, other)
}
