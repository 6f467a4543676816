package mtmodel

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/moses"
	"github.com/wasl-nlp/wasl/io/store"
)

// A file up to this size is checked whole when a model is opened. A larger one would keep its user waiting.
const largestVerified = 32 << 20

// OpenTable returns the model's phrases, which must not be used after release. The index is mapped as
// long as it stands for the text tables; once those are edited, pruned or replaced, they are read instead.
//
// A large index is checked as it is read, so ask the table's Err before trusting what it gave. Release reports
// that error too.
func (m *Model) OpenTable(ctx context.Context) (table *phrase.Table, release func() error, err error) {
	for _, file := range []builds.File{PhraseTable, ReorderingTable} {
		changed, err := m.changed(ctx, file, false)
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // the text may be deleted to save space
			return nil, nil, err
		}
		if changed {
			slog.Warn(m.Build.Path(file) + " has changed since training, so the tables are read as text")
			table, err = moses.ReadTables(ctx, m.Build.Path(PhraseTable), m.Build.Path(ReorderingTable))
			return table, releaseNothing, fault.Damaged.Mark(err)
		}
	}
	checksums, releaseChecksums, err := m.mapChecksums(ctx)
	if err != nil {
		return nil, nil, err
	}
	table, releaseIndex, err := m.mapIndex(ctx, checksums)
	if err != nil {
		return nil, nil, errors.Join(err, releaseChecksums())
	}
	return table, func() error { return errors.Join(table.Err(), releaseIndex(), releaseChecksums()) }, nil
}

func releaseNothing() error { return nil }

// mapChecksums returns nil for a model that has none that this program can read.
func (m *Model) mapChecksums(ctx context.Context) (checksums []byte, release func() error, err error) {
	if m.Build.Formats[string(IndexChecksums.Kind)] != phrase.ChecksumsVersion {
		return nil, releaseNothing, nil
	}
	checksums, release, err = store.Map(ctx, m.Build.Path(IndexChecksums))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, releaseNothing, nil
	}
	return checksums, release, err
}

func (m *Model) mapIndex(ctx context.Context, checksums []byte) (*phrase.Table, func() error, error) {
	path := m.Build.Path(Index)
	changed, err := m.changed(ctx, Index, checksums == nil)
	if err != nil {
		return nil, nil, err
	}
	if changed {
		return nil, nil, fault.Damaged.Errorf("%s does not match its checksum: delete it and train again", path)
	}
	data, release, err := store.Map(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	table, err := phrase.LoadTable(path, data, checksums)
	if err != nil {
		return nil, nil, errors.Join(err, release())
	}
	return table, release, nil
}

// changed reports whether the manifest lists a file with other content than it has. Unless it is told to be
// thorough, it judges a large file by its size.
func (m *Model) changed(ctx context.Context, file builds.File, thorough bool) (bool, error) {
	i := slices.IndexFunc(m.Build.Files, func(f builds.File) bool { return f.Path == file.Path })
	if i < 0 {
		return false, nil
	}
	listed := m.Build.Files[i]
	if !thorough && listed.Size > largestVerified {
		info, err := store.Stat(ctx, m.Build.Path(file))
		return err == nil && info.Size != listed.Size, err
	}
	digest, err := store.Checksum(ctx, m.Build.Path(file))
	return err == nil && file.With(digest) != listed, err
}
