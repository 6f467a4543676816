package ingest

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// The reasons, besides those of a [corpus.Fault], for which a line is dropped.
const (
	emptySide   = "empty_side"
	tooLong     = "too_long"
	lengthRatio = "length_ratio"
	duplicate   = "duplicate"
)

// pairRules are [Pairs] with the defaults filled in.
type pairRules struct {
	MaxTokens int
	MaxRatio  float64
	Length    lengthRules
}

// judge returns why a pair of these lengths is dropped, or "".
func (r pairRules) judge(arabic, english int) string {
	switch shorter, longer := min(arabic, english), max(arabic, english); {
	case shorter == 0:
		return emptySide
	case r.MaxTokens > 0 && longer > r.MaxTokens:
		return tooLong
	case r.MaxRatio > 0 && float64(longer) > r.MaxRatio*float64(shorter):
		return lengthRatio
	}
	return ""
}

func (c *collector) collectPairs(arabic *corpus.Scanner, src source, side englishShard) (err error) {
	if c.countArabic == nil {
		if c.countArabic, err = c.rules.Pairs.Length.counter(c.ctx); err != nil {
			return err
		}
	}
	var tokens []byte
	collect := func(pair corpus.Record) error {
		if pair.Fault != nil {
			return c.dropBad(&pair)
		}
		tokens = english.AppendTokens(tokens[:0], pair.English)
		arabicLength, englishLength := c.countArabic(pair.Text), bytes.Count(tokens, []byte(" "))+min(len(tokens), 1)
		if reason := c.rules.Pairs.judge(arabicLength, englishLength); reason != "" {
			detail := fmt.Sprintf("%d Arabic and %d English tokens", arabicLength, englishLength)
			return c.drop(entry{pair.File, int64(pair.Line), reason, detail, string(pair.Text), string(pair.English)})
		}
		pair.English = tokens
		return c.keep(&pair)
	}
	if side.Path != "" {
		return c.zipShards(arabic, src, side, collect)
	}
	if src.English.Path != "" {
		return c.zip(arabic, src, collect)
	}
	for err == nil && arabic.Scan() {
		err = collect(*arabic.Record())
	}
	return cmp.Or(err, arabic.Err())
}

// zip pairs the lines of two files.
func (c *collector) zip(arabic *corpus.Scanner, src source, collect func(corpus.Record) error) error {
	english, err := c.open(src.English, corpus.Shard{}, src.EnglishOptions)
	if err != nil {
		return err
	}
	defer english.Close()
	var arabicLines, englishLines int
	for {
		hasArabic, hasEnglish := advance(arabic, &arabicLines), advance(english, &englishLines)
		if err := cmp.Or(arabic.Err(), english.Err()); err != nil {
			return err
		}
		if !hasArabic && !hasEnglish {
			break
		}
		if hasArabic && hasEnglish {
			if err := collect(join(arabic.Record(), english.Record())); err != nil {
				return err
			}
		}
	}
	if arabicLines != englishLines {
		return src.mismatch(arabicLines, englishLines, arabic.Notes(), english.Notes())
	}
	c.EnglishNotes = english.Notes()
	return nil
}

func (s source) mismatch(arabicLines, englishLines int, notes ...[]corpus.Note) error {
	return fault.Invalid.Errorf("%s has %d lines but %s has %d; "+
		"the sides of a parallel corpus must match line for line%s",
		s.File.Path, arabicLines, s.English.Path, englishLines, hints(notes...))
}

// zipShards pairs the lines of an Arabic shard with those of the same numbers in the English file.
func (c *collector) zipShards(
	arabic *corpus.Scanner, src source, side englishShard, collect func(corpus.Record) error,
) error {
	english := corpus.OpenShard(c.ctx, side.Shard, src.EnglishOptions)
	defer english.Close()
	for reached := -side.Skip; arabic.Scan(); {
		line := arabic.Record().Line
		for reached < line {
			if !advance(english, &reached) {
				return cmp.Or(english.Err(), fmt.Errorf("%s has changed since the job began: run it again", side.Path))
			}
		}
		pair := join(arabic.Record(), english.Record())
		pair.Line = line // a bad English line has the number that it has in its own shard
		if err := collect(pair); err != nil {
			return err
		}
	}
	c.EnglishNotes = english.Notes()
	return arabic.Err()
}

func advance(scanner *corpus.Scanner, lines *int) bool {
	more := scanner.Scan()
	if more {
		*lines++
	}
	return more
}

// join makes a pair, or returns the side that is bad.
func join(arabic, english *corpus.Record) corpus.Record {
	if arabic.Fault == nil && english.Fault != nil {
		return *english
	}
	pair := *arabic
	pair.English, pair.Repairs = english.Text, arabic.Repairs|english.Repairs
	return pair
}

// hints lists the reader's doubts, one of which may explain a mismatch.
func hints(sides ...[]corpus.Note) (text string) {
	for _, note := range slices.Concat(sides...) {
		text += "\n  " + note.String()
	}
	return text
}
