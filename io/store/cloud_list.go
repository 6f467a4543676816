package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"cloud.google.com/go/storage"
	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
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

// search lists the objects of path's bucket that a query and a filter select.
func search(ctx context.Context, path string, query *storage.Query, wanted func(name string) bool) ([]Info, error) {
	bucket, _, err := locate(path)
	if err != nil {
		return nil, err
	}
	if err := query.SetAttrSelection([]string{"Name", "Size", "Generation"}); err != nil {
		return nil, err
	}
	l := &listing{bucket: bucket, query: *query, wanted: wanted, requests: semaphore.NewWeighted(cloudRequests)}
	l.spans, ctx = errgroup.WithContext(ctx)
	l.start(ctx, "", "")
	if err := l.spans.Wait(); err != nil {
		return nil, explain("list", path, err)
	}
	slices.SortFunc(l.found, func(a, b Info) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(l.found, func(a, b Info) bool { return a.Path == b.Path }), nil
}

// A listing reads spans of names side by side, since the pages of one span come only one after another.
type listing struct {
	bucket   *storage.BucketHandle
	query    storage.Query
	wanted   func(name string) bool
	spans    *errgroup.Group
	requests *semaphore.Weighted

	mu    sync.Mutex
	found []Info
}

// pagesBeforeSplit keeps short listings from paying for spans that turn out to be empty.
const pagesBeforeSplit = 3

// start lists the names from one up to another, where "" is no bound.
func (l *listing) start(ctx context.Context, from, to string) {
	l.spans.Go(func() error {
		if err := l.requests.Acquire(ctx, 1); err != nil {
			return err
		}
		defer l.requests.Release(1)
		names, more, err := l.readPages(ctx, from, to)
		if !more {
			return err
		}
		from := names[len(names)-1] // it is listed twice
		for _, cut := range append(guessCuts(names, to), to) {
			l.start(ctx, from, cut)
			from = cut
		}
		return nil
	})
}

// readPages reads the first pages of a span, and reports whether more follow.
func (l *listing) readPages(ctx context.Context, from, to string) (names []string, more bool, _ error) {
	query := l.query
	query.StartOffset, query.EndOffset = from, to
	objects := l.bucket.Objects(ctx, &query)
	for pages := 0; pages < pagesBeforeSplit || len(names) < 2; {
		attrs, err := objects.Next()
		if errors.Is(err, iterator.Done) {
			return names, false, nil
		}
		if err != nil {
			return nil, false, err
		}
		if attrs.Name != "" { // else it stands for a folder that the query does not enter
			names = append(names, attrs.Name)
			l.add(attrs)
		}
		if objects.PageInfo().Remaining() == 0 {
			pages++
		}
	}
	return names, objects.PageInfo().Token != "" || objects.PageInfo().Remaining() > 0, nil
}

func (l *listing) add(attrs *storage.ObjectAttrs) {
	// Consoles and FUSE mounts make empty objects named like folders.
	if strings.HasSuffix(attrs.Name, "/") || !l.wanted(attrs.Name) {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.found = append(l.found, describeObject(l.bucket.BucketName(), attrs))
}

// guessCuts returns, in order, places between the last of some sorted names and an end at which to divide what
// is still to be listed. It takes names for numbers that count upwards: after part-0000 to part-0299 it cuts at
// part-03 to part-09, and at part-1 to part-9. A bad guess costs a request, and never a name.
func guessCuts(names []string, end string) []string {
	const mostDigits = 16
	first, last := []rune(names[0]), []rune(names[len(names)-1])
	shared := 0
	for shared < min(len(first), len(last)) && first[shared] == last[shared] {
		shared++
	}
	seen := map[rune]bool{}
	for _, name := range names {
		varying := []rune(name)[shared:]
		for _, digit := range varying[:min(len(varying), 2)] {
			seen[digit] = true
		}
	}
	digits := slices.Sorted(maps.Keys(seen))
	var cuts []string
	for place := min(shared, len(last)-1); place >= max(shared-1, 0); place-- {
		for some := range slices.Chunk(digits, 1+(len(digits)-1)/mostDigits) {
			cut := string(last[:place]) + string(some[0])
			if some[0] > last[place] && (end == "" || cut < end) {
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}
