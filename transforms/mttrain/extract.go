package mttrain

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A section is the phrase pairs that one task sends to another: a stretch of the sender's file.
type section struct {
	Layout         layout
	Part           int
	Path           string
	Offset, Length int64
	Instances      int
}

// ShuffleKey implements [stage.Keyed].
func (s section) ShuffleKey() int { return s.Part }

// An outbox gathers a task's phrase pairs for each part.
type outbox struct {
	blocks   [][]byte
	sections []section
}

func newOutbox(l layout) *outbox {
	o := &outbox{blocks: make([][]byte, l.Parts), sections: make([]section, l.Parts)}
	for part := range o.sections {
		o.sections[part] = section{Layout: l, Part: part}
	}
	return o
}

func (o *outbox) add(part int, instance *phrase.Instance) {
	o.blocks[part] = instance.Append(o.blocks[part])
	o.sections[part].Instances++
}

// send returns a section for every part, empty or not, so that every part of the table gets written.
func (o *outbox) send(ctx context.Context, dir string) ([]section, error) {
	path := store.Join(dir, "phrases")
	_, err := store.Write(ctx, path, func(w io.Writer) error {
		var offset int64
		for part, block := range o.blocks {
			s := &o.sections[part]
			s.Path, s.Offset, s.Length = path, offset, int64(len(block))
			if _, err := w.Write(block); err != nil {
				return err
			}
			offset += s.Length
		}
		return nil
	})
	return o.sections, err
}

// receive reads one part's sections, and the words that spell them.
func receive(ctx context.Context, sections []section) ([]phrase.Instance, vocabularies, error) {
	stored := sections[0].Layout.Vocabularies
	words, err := stored.Shared(ctx)
	var total int
	for _, s := range sections {
		total += s.Instances
	}
	instances := make([]phrase.Instance, 0, total)
	for i := 0; i < len(sections) && err == nil; i++ {
		instances, err = sections[i].appendTo(ctx, instances)
	}
	return instances, words, err
}

func (s section) appendTo(ctx context.Context, instances []phrase.Instance) ([]phrase.Instance, error) {
	if s.Length == 0 {
		return instances, nil
	}
	r, err := store.NewReader(ctx, s.Path, s.Offset, s.Length)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	block := make([]byte, s.Length)
	if _, err = io.ReadFull(r, block); err == nil {
		instances, err = phrase.DecodeInstances(instances, block)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	return instances, nil
}

var extractPhrases = stage.FlatMap("extract phrases", func(
	ctx context.Context, job stage.Job, p Params, in stage.With[shard, lexicon],
) ([]section, error) {
	return stage.Once(ctx, job, in.Item.name("extracted"), func(dir string) ([]section, error) {
		lexicon, lexiconErr := stage.Shared(in.Side[0].Counts.Path, func() (*phrase.Lexicon, error) {
			counts, err := in.Side[0].Counts.Load(ctx)
			return phrase.NewLexicon(counts), err
		})
		pairs, err := in.Item.Pairs.Load(ctx)
		if err := errors.Join(lexiconErr, err); err != nil {
			return nil, err
		}
		out, parts := newOutbox(in.Item.Layout), uint64(in.Item.Layout.Parts)
		for _, pair := range pairs {
			phrase.Extract(pair, lexicon, p.PhraseLength, func(instance *phrase.Instance) {
				out.add(int(xxhash.Sum64String(string(instance.Target))%parts), instance)
			})
		}
		return out.send(ctx, dir)
	})
})

var countTargets = stage.Gather("count target phrases", func(
	ctx context.Context, job stage.Job, _ none, sections []section,
) ([]section, error) {
	return stage.Once(ctx, job, fmt.Sprint("counted/", sections[0].Part), func(dir string) ([]section, error) {
		instances, words, err := receive(ctx, sections)
		if err != nil {
			return nil, err
		}
		phrase.CountTargets(instances)
		out := newOutbox(sections[0].Layout)
		var source []byte
		for i := range instances {
			source = instances[i].Source.AppendText(source[:0], words.Source.Words)
			out.add(phrase.PartOf(source, sections[0].Layout.Parts), &instances[i])
		}
		return out.send(ctx, dir)
	})
})
