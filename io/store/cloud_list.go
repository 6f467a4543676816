package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cloud.google.com/go/storage"
	"github.com/bmatcuk/doublestar/v4"
	"google.golang.org/api/iterator"
)

const globCharacters = `*?[{\`

// literalPrefix returns what every match of a pattern starts with.
func literalPrefix(pattern string) string {
	if end := strings.IndexAny(pattern, globCharacters); end >= 0 {
		return pattern[:end]
	}
	return pattern
}

// glob matches names here, not on the service, whose own pattern rules differ
// from those used on disk.
func (cloud) glob(ctx context.Context, pattern string) ([]Info, error) {
	_, names, err := locate(pattern)
	if err != nil {
		return nil, err
	}
	if !doublestar.ValidatePattern(names) {
		return nil, fmt.Errorf("pattern %s: %w", pattern, doublestar.ErrBadPattern)
	}
	query := &storage.Query{Prefix: literalPrefix(names)}
	if rest := names[len(query.Prefix):]; !strings.Contains(rest, "/") && !strings.Contains(rest, "**") {
		query.Delimiter = "/" // no match lies deeper, so do not list what does
	}
	return search(ctx, pattern, query, func(name string) bool { return doublestar.MatchUnvalidated(names, name) })
}

func (cloud) list(ctx context.Context, dir string) ([]Info, error) {
	_, prefix, err := locate(strings.TrimSuffix(dir, "/") + "/")
	if err != nil {
		return nil, err
	}
	return search(ctx, dir, &storage.Query{Prefix: prefix}, func(string) bool { return true })
}

// search goes through every page of a listing of path's bucket.
func search(ctx context.Context, path string, query *storage.Query, wanted func(name string) bool) ([]Info, error) {
	bucket, _, err := locate(path)
	if err != nil {
		return nil, err
	}
	if err := query.SetAttrSelection([]string{"Name", "Size", "Generation"}); err != nil {
		return nil, err
	}
	var found []Info
	for objects := bucket.Objects(ctx, query); ; {
		attrs, err := objects.Next()
		if errors.Is(err, iterator.Done) {
			slices.SortFunc(found, func(a, b Info) int { return strings.Compare(a.Path, b.Path) })
			return found, nil
		}
		if err != nil {
			return nil, explain("list", path, err)
		}
		// Consoles and FUSE mounts make empty objects named like folders.
		if isFolder := attrs.Name == "" || strings.HasSuffix(attrs.Name, "/"); !isFolder && wanted(attrs.Name) {
			found = append(found, describeObject(bucket.BucketName(), attrs))
		}
	}
}
