package bama

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/io/store"
)

// Load reads dictPrefixes, dictStems, dictSuffixes, tableAB, tableAC and tableBC
// from a folder. The files may be in ISO-8859-1, as published, or in UTF-8.
func Load(ctx context.Context, dir string) (*lexicon.Lexicon, error) {
	var s lexicon.Source
	files := []struct {
		name  string
		parse lineParser
	}{
		{"dictPrefixes", dictionary(&s.Prefixes, false)},
		{"dictStems", dictionary(&s.Stems, true)},
		{"dictSuffixes", dictionary(&s.Suffixes, false)},
		{"tableAB", table(&s.PrefixStem)},
		{"tableAC", table(&s.PrefixSuffix)},
		{"tableBC", table(&s.StemSuffix)},
	}
	for _, file := range files {
		path := store.Join(dir, file.name)
		data, err := store.ReadFile(ctx, path)
		if err != nil {
			return nil, fmt.Errorf("a BAMA lexicon is a folder with dictPrefixes, dictStems, dictSuffixes, tableAB, "+
				"tableAC and tableBC: %w", err)
		}
		if err := parseFile(path, data, file.parse); err != nil {
			return nil, err
		}
	}
	return lexicon.New(s), nil
}

// lineParser takes a line that is not blank and reports whether it was a record.
type lineParser func(line string) (bool, error)

func parseFile(path string, data []byte, parse lineParser) error {
	if !utf8.Valid(data) {
		data, _ = charmap.ISO8859_1.NewDecoder().Bytes(data) // every byte is a character
	}
	number, empty := 0, true
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		number++
		line = strings.TrimRight(line, "\r\n")
		if strings.TrimSpace(line) == "" {
			continue
		}
		if strings.ContainsAny(line, "\x00\f") {
			return fmt.Errorf("%s:%d: a control character: the file is damaged or is not text", path, number)
		}
		record, err := parse(line)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, number, err)
		}
		empty = empty && !record
	}
	if empty {
		return fmt.Errorf("%s has no entries: copy the file again", path)
	}
	return nil
}

func dictionary(entries *[]lexicon.Entry, stems bool) lineParser {
	var lemmaID string
	return func(line string) (bool, error) {
		if comment, ok := strings.CutPrefix(line, ";"); ok {
			if id, ok := strings.CutPrefix(comment, "; "); ok && stems && strings.TrimSpace(id) != "" {
				words := strings.Fields(id)
				lemmaID = words[len(words)-1]
			}
			return false, nil
		}
		entry, err := parseEntry(line)
		if err == nil && stems && lemmaID == "" {
			err = errors.New(`a stem before any lemma: put a line such as ";; kitAb_1" above it`)
		}
		entry.LemmaID = lemmaID
		*entries = append(*entries, entry)
		return true, err
	}
}

func parseEntry(line string) (lexicon.Entry, error) {
	fields := strings.Split(line, "\t")
	if len(fields) != 4 {
		return lexicon.Entry{}, fmt.Errorf("%d tab-separated fields, but an entry has 4: form, vocalised form, "+
			"category, gloss", len(fields))
	}
	entry := lexicon.Entry{Form: fields[0], Vocalised: fields[1], Category: strings.TrimSpace(fields[2])}
	if entry.Category == "" {
		return entry, errors.New("the third field, the category, is empty")
	}
	gloss, tagged, hasTag := strings.Cut(fields[3], "<pos>")
	tag, _, closed := strings.Cut(tagged, "</pos>")
	if hasTag && !closed {
		return entry, errors.New("<pos> is not closed by </pos>")
	}
	entry.Gloss, entry.Tag = strings.TrimSpace(gloss), strings.Trim(tag, "+ ")
	return entry, nil
}

func table(pairs *[]lexicon.Pair) lineParser {
	return func(line string) (bool, error) {
		if strings.HasPrefix(line, ";") {
			return false, nil
		}
		categories := strings.Fields(line)
		if len(categories) != 2 {
			return false, fmt.Errorf("%d fields, but a table line has 2 categories", len(categories))
		}
		*pairs = append(*pairs, lexicon.Pair(categories))
		return true, nil
	}
}
