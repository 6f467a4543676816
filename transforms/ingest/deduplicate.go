package ingest

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// deduplicate keeps the first of equal lines. Only their fingerprints are
// shuffled; the verdicts go back to each piece, which is then rewritten.
func deduplicate(s beam.Scope, job stage.Job, inputBytes int64, pieces stage.Items[piece]) stage.Items[piece] {
	const (
		partitionBytes = 128 << 20
		fewest, most   = 4, 1024
	)
	s = s.Scope("deduplicate")
	partitions := int(min(max(inputBytes/partitionBytes, fewest), most))
	blocks := fingerprintLines.Apply(s, job, partitions, pieces)
	verdicts := findDuplicates.ApplyByKey(s, job, none{}, blocks)
	return removeDuplicates.ApplyByKey(s, job, none{},
		stage.Concat(s, awaitVerdicts.Apply(s, job, none{}, pieces), verdicts))
}

// A fingerprint is half of a SHA-256: among 10^12 lines, two share one with a chance of 10^-15.
type fingerprint [16]byte

// A block holds the fingerprints of one piece that fall into one partition.
type block struct {
	Partition, Piece int
	Fingerprints     []byte
	Lines            []int
}

func (b block) ShuffleKey() int { return b.Partition }

// A verdict names duplicate lines of a piece. The first for each piece carries the piece itself.
type verdict struct {
	Piece piece
	Lines []int
}

func (v verdict) ShuffleKey() int { return v.Piece.Index }

var fingerprintLines = stage.FlatMap("fingerprint lines", func(
	ctx context.Context, _ stage.Job, partitions int, p piece,
) ([]block, error) {
	english, err := p.englishLines(ctx)
	if err != nil {
		return nil, err
	}
	blocks := make([]block, partitions)
	var pair []byte
	err = eachLine(ctx, p.Path, func(i int, line []byte) error {
		if len(line) == 0 { // empty lines keep their place
			return nil
		}
		pair = append(append(append(pair[:0], line...), '\n'), english[i]...)
		sum := sha256.Sum256(pair)
		partition := int(binary.LittleEndian.Uint32(sum[:]) % uint32(partitions))
		b := &blocks[partition]
		b.Partition, b.Piece = partition, p.Index
		b.Fingerprints, b.Lines = append(b.Fingerprints, sum[:len(fingerprint{})]...), append(b.Lines, i)
		return nil
	})
	return slices.DeleteFunc(blocks, func(b block) bool { return len(b.Lines) == 0 }), err
})

// englishLines returns a line for each of the piece's, empty if it has no English side.
func (p piece) englishLines(ctx context.Context) ([][]byte, error) {
	lines := make([][]byte, p.Lines)
	if p.English == "" {
		return lines, nil
	}
	return lines, eachLine(ctx, p.English, func(i int, line []byte) error {
		lines[i] = line
		return nil
	})
}

// findDuplicates relies on blocks coming in input order.
var findDuplicates = stage.Gather("find duplicates", func(
	_ context.Context, _ stage.Job, _ none, blocks []block,
) (verdicts []verdict, _ error) {
	seen := map[fingerprint]struct{}{}
	for _, b := range blocks {
		v := verdict{Piece: piece{Index: b.Piece}}
		for i, line := range b.Lines {
			f := fingerprint(b.Fingerprints[i*len(fingerprint{}):])
			if _, repeated := seen[f]; repeated {
				v.Lines = append(v.Lines, line)
			}
			seen[f] = struct{}{}
		}
		if len(v.Lines) > 0 {
			verdicts = append(verdicts, v)
		}
	}
	return verdicts, nil
})

var awaitVerdicts = stage.Each("await duplicates", func(_ none, p piece) []verdict { return []verdict{{Piece: p}} })

var removeDuplicates = stage.Gather("remove duplicates", func(
	ctx context.Context, job stage.Job, _ none, verdicts []verdict,
) ([]piece, error) {
	p := verdicts[0].Piece
	var lines []int
	for _, v := range verdicts {
		lines = append(lines, v.Lines...)
	}
	if len(lines) == 0 {
		return []piece{p}, nil
	}
	slices.Sort(lines)
	rest, err := stage.Cached(ctx, job, "deduplicated", stage.Key(p.Path, lines), func(dir string) (piece, error) {
		return p.without(ctx, lines, dir)
	})
	p.Chunk, p.English, p.Duplicates = rest.Chunk, rest.English, rest.Duplicates
	countDuplicates(p.Runs, lines)
	return []piece{p}, err
})

// countDuplicates takes sorted lines of a piece.
func countDuplicates(runs []inputRun, lines []int) {
	end := 0
	for i := range runs {
		end += runs[i].Lines
		runs[i].Duplicates, _ = slices.BinarySearch(lines, end)
		lines = lines[runs[i].Duplicates:]
	}
}

// without copies a piece but for the given lines, which go to its journal.
func (p piece) without(ctx context.Context, lines []int, dir string) (rest piece, err error) {
	if rest.Chunk, err = copyWithout(ctx, p.Path, store.Join(dir, "text"), lines); err != nil {
		return rest, err
	}
	if p.English != "" {
		rest.English = store.Join(dir, "english")
		if _, err := copyWithout(ctx, p.English, rest.English, lines); err != nil {
			return rest, err
		}
	}
	rest.Duplicates, err = p.recordDuplicates(ctx, lines, store.Join(dir, "duplicates"))
	return rest, err
}

func copyWithout(ctx context.Context, from, to string, lines []int) (Chunk, error) {
	return writeLines(ctx, to, func(add func([]byte) error) error {
		return eachLine(ctx, from, func(i int, line []byte) error {
			if len(lines) > 0 && lines[0] == i {
				lines = lines[1:]
				return nil
			}
			return add(line)
		})
	})
}

func (p piece) recordDuplicates(ctx context.Context, lines []int, path string) (journal, error) {
	var origins []entry
	if err := p.Origins.each(ctx, func(e entry) error {
		origins = append(origins, e)
		return nil
	}); err != nil {
		return journal{}, err
	}
	english, err := p.englishLines(ctx)
	if err != nil {
		return journal{}, err
	}
	w := journalWriter{journal: journal{Path: path}}
	defer w.discard()
	err = eachLine(ctx, p.Path, func(i int, line []byte) error {
		if _, repeated := slices.BinarySearch(lines, i); !repeated {
			return nil
		}
		return w.add(ctx, entry{
			File: origins[i].File, Line: origins[i].Line, Reason: duplicate, Text: string(line),
			English: string(english[i]),
		})
	})
	if err != nil {
		return journal{}, err
	}
	return w.commit()
}
