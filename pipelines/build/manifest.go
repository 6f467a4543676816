package build

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/ngramtable"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/evaluate"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Each stage's result becomes an entry: a manifest of that result alone. The
// build's manifest is all its entries joined.

func formatVersions() map[string]int {
	return map[string]int{
		string(builds.Table):      detoktable.Version,
		string(builds.NGrams):     ngramtable.Version,
		string(builds.Binary):     ngram.FormatVersion,
		string(builds.Counts):     countfile.Version,
		string(builds.Analyser):   analyser.FormatVersion,
		string(builds.Evaluation): evaluate.Version,
		string(builds.Dropped):    ingest.DroppedFormat.Version,
	}
}

func (p *plan) manifestHead() builds.Manifest {
	settings, _ := json.Marshal(p.Settings) // the build's id was made of it
	versions := formatVersions()
	if slices.Contains(p.Formats, compactFormat) {
		versions[string(builds.Compact)] = ngram.CompactVersion
	}
	return builds.Manifest{Formats: versions, Settings: settings, Norm: p.norm}
}

func fileIn(dir, path string, kind builds.Kind, scheme string, digest store.Digest) builds.File {
	relative := strings.TrimPrefix(filepath.ToSlash(strings.TrimPrefix(path, dir)), "/")
	return builds.File{Path: relative, Kind: kind, Scheme: scheme}.With(digest)
}

var listInput = stage.Map("list input", func(
	_ context.Context, _ stage.Job, _ string, summary ingest.Summary,
) (entry builds.Manifest, err error) {
	for _, input := range summary.Inputs {
		entry.Inputs = append(entry.Inputs, builds.Input{Path: input.Path, Size: input.Size, Lines: input.Read})
	}
	kinds := map[string]builds.Kind{
		ingest.DroppedFile: builds.Dropped, ingest.HeldOutFile: builds.HeldOut, ingest.EnglishFile: builds.Parallel,
	}
	for _, file := range summary.Files {
		entry.Files = append(entry.Files, builds.File{Path: file.Name, Kind: kinds[file.Name]}.With(file.Digest))
	}
	entry.Warnings = summary.Warnings
	entry.Ingest, err = json.Marshal(summary)
	return entry, err
})

var listTools = stage.Each("list analyser", func(
	_ string, tools stage.With[segmenting.Tools, segmenting.Shard],
) []builds.Manifest {
	entry := builds.Manifest{Analyser: tools.Item.AnalyserID, Files: tools.Item.Files}
	var reserved int64
	var tokens, dialectal uint64
	for _, shard := range tools.Side {
		reserved, tokens, dialectal = reserved+shard.Reserved, tokens+shard.Tokens, dialectal+shard.Dialectal
	}
	if reserved > 0 {
		entry.Warnings = []string{estimate.ReservedWarning(reserved) + ", and were left out of the models"}
	}
	share := float64(dialectal) / float64(max(tokens, 1))
	if share > dialectalShare && dialectal >= fewestDialectWords && !tools.Item.KnowsDialects {
		entry.Warnings = append(entry.Warnings, fmt.Sprintf("the text looks dialectal, since %.1f%% of its tokens are "+
			"words such as مش and ليش: --model dialect splits the clitics of dialects too", 100*share))
	}
	return []builds.Manifest{entry}
})

// A text looks dialectal from this share and number of dialect words. Standard text has under a third of the share.
const dialectalShare, fewestDialectWords = 0.004, 3

var listTable = stage.Each("list table", func(dir string, table segmenting.Table) []builds.Manifest {
	return []builds.Manifest{{
		Schemes: []builds.Scheme{{Row: table.Scheme, Tokens: table.Tokens, Types: table.Types}},
		Files:   []builds.File{fileIn(dir, table.Path, builds.Table, table.Scheme.Name, table.Digest)},
	}}
})

type textEntry struct {
	Dir    string
	Params segmenting.TextParams
}

var listText = stage.Each("list text", func(text textEntry, digest store.Digest) []builds.Manifest {
	file := fileIn(text.Dir, text.Params.Path, builds.Text, text.Params.Scheme, digest)
	return []builds.Manifest{{Files: []builds.File{file}}}
})

type modelEntry struct {
	Dir, Scheme, Name string
	Params            estimate.Params
}

var listModel = stage.Each("list model", func(m modelEntry, result estimate.Result) []builds.Manifest {
	var entry builds.Manifest
	kinds := map[string]builds.Kind{
		m.Params.ARPA:    builds.ARPA,
		m.Params.Binary:  builds.Binary,
		m.Params.Compact: builds.Compact,
		m.Params.Counts:  builds.Counts,
	}
	for _, path := range slices.Sorted(maps.Keys(result.Files)) {
		file := fileIn(m.Dir, path, cmp.Or(kinds[path], builds.NGrams), m.Scheme, result.Files[path])
		file.Order = m.Params.Order
		entry.Files = append(entry.Files, file)
	}
	for _, warning := range result.Warnings {
		entry.Warnings = append(entry.Warnings, m.Name+": "+warning)
	}
	entry.Models = []builds.Model{{Name: m.Name, Scheme: m.Scheme, NGrams: result.Grams, Discounts: result.Discounts}}
	return []builds.Manifest{entry}
})

var joinEntries = stage.Gather("write manifest", func(
	_ context.Context, _ stage.Job, m builds.Manifest, entries []builds.Manifest,
) ([]builds.Manifest, error) {
	for _, entry := range entries {
		m.Analyser = cmp.Or(m.Analyser, entry.Analyser)
		m.Ingest = append(m.Ingest, entry.Ingest...) // only one entry has it
		m.Inputs = append(m.Inputs, entry.Inputs...)
		m.Warnings = append(m.Warnings, entry.Warnings...)
		m.Schemes = append(m.Schemes, entry.Schemes...)
		m.Models = append(m.Models, entry.Models...)
		m.Files = append(m.Files, entry.Files...)
	}
	return []builds.Manifest{m}, nil
})
