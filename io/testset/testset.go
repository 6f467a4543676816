package testset

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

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

// Read returns the references and the systems' translations, letter for letter
// and all in the order of the first reference. It warns of any that is still segmented.
func Read(ctx context.Context, referencePaths, systemPaths []string, options corpus.Options) (references, systems Texts, err error) {
	if len(referencePaths) == 0 {
		return nil, nil, errors.New("there is no reference to score against")
	}
	options.Verbatim = true
	if references, err = readAll(ctx, referencePaths, options); err != nil {
		return nil, nil, err
	}
	if systems, err = readAll(ctx, systemPaths, options); err != nil {
		return nil, nil, err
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
		slog.Warn(fmt.Sprintf("%s is still segmented in %d of %d lines (as in %q): join it with wasl detok, or its scores are not comparable with others",
			name, count, len(segments), example))
	}
}

func readAll(ctx context.Context, paths []string, options corpus.Options) (Texts, error) {
	var all Texts
	for _, path := range paths {
		texts, err := read(ctx, path, options)
		if err != nil {
			return nil, err
		}
		all = append(all, texts...)
	}
	return all, nil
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
		return fmt.Errorf("%s has %d segments, but the reference %s has %d: each needs one line for each sentence, even an empty one",
			t.Name, len(t.Segments), reference.Name, len(reference.Segments))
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
