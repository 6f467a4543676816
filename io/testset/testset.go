package testset

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// A Text is one translation of a test set. An SGML file may hold several.
type Text struct {
	// Name is the path, and after a colon the system if the file has several.
	Name     string
	Segments []string
	ids      []segmentID
}

type segmentID struct{ doc, id string }

func (s segmentID) String() string { return fmt.Sprintf("segment %q of document %q", s.id, s.doc) }

// Texts are translations of one test set.
type Texts []Text

// Segments returns the segments of each text.
func (t Texts) Segments() [][]string {
	segments := make([][]string, len(t))
	for i, text := range t {
		segments[i] = text.Segments
	}
	return segments
}

// Read is [ReadColumns] that finds the number of columns itself.
func Read(
	ctx context.Context, referencePaths, systemPaths []string, options corpus.Options,
) (references, systems Texts, err error) {
	return ReadColumns(ctx, referencePaths, systemPaths, options, 0)
}

// ReadColumns returns the references and the systems' translations, letter for letter and all in the order of the
// first reference. It warns of any that is still segmented. Each line of a reference file holds columns references
// with tabs between them, or as many as it seems to if columns is 0. Standard input may hold several systems so.
func ReadColumns(
	ctx context.Context, referencePaths, systemPaths []string, options corpus.Options, columns int,
) (references, systems Texts, err error) {
	if len(referencePaths) == 0 {
		return nil, nil, errors.New("there is no reference to score against")
	}
	options.Verbatim = true
	for _, path := range referencePaths {
		texts, err := readReferences(ctx, path, options, columns)
		if err != nil {
			return nil, nil, err
		}
		references = append(references, texts...)
	}
	for _, path := range systemPaths {
		texts, err := readSystems(ctx, path, options)
		if err != nil {
			return nil, nil, err
		}
		systems = append(systems, texts...)
	}
	first := references[0]
	if len(first.Segments) == 0 {
		return nil, nil, fmt.Errorf("the reference %s is empty", first.Name)
	}
	for _, texts := range []Texts{references, systems} {
		for i := range texts {
			if err := texts[i].follow(first); err != nil {
				return nil, nil, err
			}
			WarnIfSegmented(texts[i].Name, texts[i].Segments)
		}
	}
	return references, systems, nil
}

// WarnIfSegmented logs a warning if segments that are about to be scored have clitic markers.
func WarnIfSegmented(name string, segments []string) {
	if count, example := metrics.CountSegmented(segments); count > 0 {
		slog.Warn(fmt.Sprintf("%s is still segmented in %d of %d lines (as in %q): join it with wasl detok, "+
			"or its scores are not comparable with others", name, count, len(segments), example))
	}
}

// WarnOfDoubts logs the signs that a translation's scores against a reference would mean little.
func WarnOfDoubts(name string, translation, reference []string, options metrics.Options) {
	for _, doubt := range options.Doubts(reference, translation) {
		slog.Warn(name + ": " + doubt)
	}
}

func readReferences(ctx context.Context, path string, options corpus.Options, columns int) (Texts, error) {
	if columns > 1 {
		options.Format = corpus.Text
	}
	texts, err := read(ctx, path, options)
	if err != nil && columns == 0 && options.Field == "" && strings.HasSuffix(path, ".tsv") {
		options.Format = corpus.Text // no column is the text if all are references
		if lines, linesErr := read(ctx, path, options); linesErr == nil && lines[0].translations() != nil {
			texts, err = lines, nil
		}
	}
	switch {
	case err != nil || len(texts) > 1:
		return texts, err
	case columns > 0:
		return texts[0].columns(columns)
	}
	return splitAtTabs(texts[0], "references; --num-refs 1 of wasl score takes each line whole"), nil
}

func readSystems(ctx context.Context, path string, options corpus.Options) (Texts, error) {
	texts, err := read(ctx, path, options)
	switch {
	case err != nil || len(texts) > 1:
		return texts, err
	case path == corpus.Stdin:
		return splitAtTabs(texts[0], "systems"), nil
	}
	texts[0].warnOfTabs()
	return texts, nil
}

func splitAtTabs(text Text, what string) Texts {
	texts := text.translations()
	if texts == nil {
		text.warnOfTabs()
		return Texts{text}
	}
	slog.Warn(fmt.Sprintf("%s: its %d tab-separated columns are read as so many %s", text.Name, len(texts), what))
	return texts
}

// read returns at least one text.
func read(ctx context.Context, path string, options corpus.Options) (Texts, error) {
	lines, err := corpus.Open(ctx, path, options)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	if path == corpus.Stdin {
		path = "standard input"
	}
	var texts Texts
	places := map[string]int{}
	for lines.Scan() {
		system, doc, id := lines.Segment()
		if _, ok := places[system]; !ok {
			places[system], texts = len(texts), append(texts, Text{Name: path + ":" + system})
		}
		text := &texts[places[system]]
		text.Segments = append(text.Segments, lines.Text())
		if id != "" {
			text.ids = append(text.ids, segmentID{doc, id})
		}
	}
	if len(texts) == 0 {
		texts = Texts{{}}
	}
	if len(texts) == 1 {
		texts[0].Name = path
	}
	return texts, lines.Err()
}

// follow puts the segments in the order of the reference's.
func (t *Text) follow(reference Text) error {
	if len(t.Segments) != len(reference.Segments) {
		advice := "each needs one line for each sentence, even an empty one"
		if len(t.Segments) > 1 && len(reference.Segments)%len(t.Segments) == 0 {
			advice += ", and each reference a file or a tab-separated column of its own"
		}
		return fmt.Errorf("%s has %d segments, but the reference %s has %d: %s",
			t.Name, len(t.Segments), reference.Name, len(reference.Segments), advice)
	}
	if len(t.ids) != len(t.Segments) || len(reference.ids) != len(reference.Segments) {
		return nil
	}
	byID := make(map[segmentID]string, len(t.ids))
	for i, id := range t.ids {
		if _, twice := byID[id]; twice {
			return fmt.Errorf("%s has %s twice: give each translation a sysid of its own", t.Name, id)
		}
		byID[id] = t.Segments[i]
	}
	ordered := make([]string, len(t.Segments))
	for i, id := range reference.ids {
		var ok bool
		if ordered[i], ok = byID[id]; !ok {
			return fmt.Errorf("%s lacks %s, which the reference %s has", t.Name, id, reference.Name)
		}
	}
	t.Segments, t.ids = ordered, reference.ids
	return nil
}
