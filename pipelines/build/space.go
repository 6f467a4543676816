package build

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"path"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Forecast is what a build would do, and a guess at the disk space that it
// needs. The guess is made from the input's size alone, and suits varied prose.
type Forecast struct {
	Files int
	Words int64
	// Outputs lists the text and tables of each scheme, then the models.
	Outputs []ForecastOutput
	// Cache stays after the build; Scratch is the most that is needed besides at one time.
	Cache, Scratch int64
	// Free is the room on the output's disk, or negative if that is unknown.
	Free int64
}

// ForecastOutput is a part of a build.
type ForecastOutput struct {
	Name    string
	Formats []string
	Bytes   int64
}

// Total returns the most disk space that the build needs at one time.
func (f Forecast) Total() int64 {
	total := f.Cache + f.Scratch
	for _, output := range f.Outputs {
		total += output.Bytes
	}
	return total
}

// DryRun checks a config as [Run] would, and writes nothing.
func DryRun(ctx context.Context, config Config) (Forecast, error) {
	plan, err := newPlan(ctx, config)
	if err != nil {
		return Forecast{}, err
	}
	return plan.forecast(), nil
}

// Sizes in bytes, as measured on news and Wikipedia.
const (
	wordBytes        = 10.8 // of a word and its space
	shardWordBytes   = 4    // of a word in an analysed shard, and half as much again for each scheme
	runTokenBytes    = 11   // of a token in a run of counts
	scatterBytes     = 13   // of an n-gram between interpolation and writing
	arpaLineBytes    = 19   // besides the words
	binaryGramBytes  = 12
	compactGramBytes = 5
	tableGramBytes   = 22
	packedShare      = 0.3  // of text after compression
	repeatedShare    = 0.12 // of the n-grams that outlive the pruning of singletons
)

// textBytes guesses the size of the input as plain text.
func (p *plan) textBytes() (text float64) {
	for _, file := range p.input.Files {
		if slices.Contains([]string{".gz", ".zst", ".bz2", ".xz", ".zip", ".parquet"}, path.Ext(file.Path)) {
			text += float64(file.Size) * 5
		} else {
			text += float64(file.Size)
		}
	}
	return text
}

// packing returns the share of text that is left after compression.
func (p *plan) packing() float64 {
	if p.Compression == string(compression.None) {
		return 1
	}
	return packedShare
}

func (p *plan) forecast() Forecast {
	text := p.textBytes()
	words, packing := text/wordBytes, p.packing()
	f := Forecast{Files: len(p.input.Files), Words: int64(words), Free: store.FreeSpace(p.Output)}
	for _, row := range p.rows {
		size := words * (wordBytes + 2*(tokensPerWord(row)-1)) * packing
		f.Outputs = append(f.Outputs, ForecastOutput{row.Name, []string{"text", "table"}, int64(size + words/2)})
	}
	kept := text + words*(shardWordBytes+float64(len(p.rows)))
	var scratch float64
	copies := 1.0 // of the data in an exchange
	if p.budget.Slots > p.budget.Workers {
		copies = 2 // since it may go through relays
	}
	for _, m := range p.models {
		sizes, scattered := m.forecast(words, packing)
		runs := sizes[countsFormat]
		var output float64
		for _, format := range m.formats {
			output += sizes[format]
		}
		f.Outputs = append(f.Outputs, ForecastOutput{m.stem(), m.formats, int64(output)})
		scratch = max(scratch, copies*scattered, (1+copies)*runs)
		if !p.NoCache {
			kept += runs
		}
	}
	f.Cache, f.Scratch = int64(kept), int64(scratch)
	if p.NoCache {
		f.Cache, f.Scratch = 0, int64(kept+scratch)
	}
	return f
}

// forecast guesses the bytes of a model in each format, and of its scattered n-grams.
func (m model) forecast(words, packing float64) (sizes map[string]float64, scattered float64) {
	splits := tokensPerWord(m.row)
	tokens := words * splits
	sizes = map[string]float64{countsFormat: tokens * runTokenBytes}
	for n := 1; n <= m.params.Order; n++ {
		// The more words an n-gram spans, the likelier it is to be new.
		span := float64(n) / splits
		grams := tokens * 0.82 * (1 - math.Exp(-math.Pow(span/2, 2.6)))
		if prune := m.params.Prune; len(prune) > 0 && prune[min(n, len(prune))-1] > 0 {
			grams *= repeatedShare
		}
		sizes[arpaFormat] += grams * (arpaLineBytes + span*wordBytes) * packing
		sizes[binaryFormat] += grams * binaryGramBytes
		sizes[compactFormat] += grams * compactGramBytes
		sizes[ngramsFormat] += grams * tableGramBytes
		scattered += grams * scatterBytes
	}
	return sizes, scattered
}

// tokensPerWord is about how many tokens a scheme makes of a word and its punctuation.
func tokensPerWord(row scheme.Scheme) float64 {
	tokens := 1.12
	for _, split := range []struct {
		on    bool
		share float64
	}{
		{row.Wa, 0.1}, {row.Prepositions, 0.08}, {row.Pronouns != scheme.Attached, 0.06}, {row.Article, 0.3},
		{row.Parts, 0.9}, {row.Affixes, 0.2},
	} {
		if split.on {
			tokens += split.share
		}
	}
	return tokens
}

// checkObjectSizes refuses a build with a file that will plainly be too large for its store.
func (p *plan) checkObjectSizes() error {
	for _, m := range p.models {
		sizes, _ := m.forecast(p.textBytes()/wordBytes, p.packing())
		for _, format := range m.formats {
			if format == ngramsFormat || p.IgnoreSpace {
				continue
			}
			if err := store.CheckSize(store.Join(p.Output, m.stem()+"."+format), int64(sizes[format])); err != nil {
				return fmt.Errorf("by an estimate from the input's size, %w; "+
					"--ignore-space starts the build all the same", err)
			}
		}
	}
	return nil
}

// checkSpace refuses a build that plainly cannot fit, and warns of one that may not.
func (p *plan) checkSpace(ctx context.Context, job stage.Job) error {
	f := p.forecast()
	resumed, err := store.List(ctx, job.Scratch)
	if err != nil || len(resumed) > 0 || p.IgnoreSpace || f.Free < 0 || f.Free >= f.Total() {
		return err
	}
	message := fmt.Sprintf("the build needs about %s and %s has %s free: make room, or ask for less with prune, "+
		"compression, formats or no_cache",
		humanize.IBytes(uint64(f.Total())), p.Output, humanize.IBytes(uint64(f.Free)))
	const margin = 2 // for the error of the guess
	if f.Free*margin < f.Total() {
		return fault.Invalid.Errorf("%s; --ignore-space starts it all the same", message)
	}
	slog.Warn(message)
	return nil
}
