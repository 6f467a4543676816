package annotate

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/transforms/annotating"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A plan is Options that have been checked.
type plan struct {
	// id covers all that decides what is written, and nothing else.
	id     string
	files  []store.Info
	params annotating.Params
	job    stage.Job
}

const (
	leastPiece, largestPiece = 1 << 20, 16 << 20
	// programBytes is about what the program and the analyser's model take.
	programBytes = 128 << 20
)

func newPlan(ctx context.Context, o Options, scoring annotating.Scoring) (*plan, error) {
	b, err := budget.New(o.Memory, o.Slots, o.Runner)
	if err != nil {
		return nil, err
	}
	p := &plan{params: annotating.Params{
		Scoring: scoring, Selection: o.selection(), Reader: o.Reader,
		Prefix: o.Prefix, Segmented: o.Segmented, Compression: o.compression(),
	}}
	if p.files, err = findFiles(ctx, o.Inputs); err != nil {
		return nil, err
	}
	p.id = stage.Key(stage.Program(), p.files, p.params, o.Reader.SkipBad, o.Rejected != "")

	if p.params.Output, err = store.Absolute(o.Output); err != nil {
		return nil, err
	}
	if o.Rejected != "" {
		if p.params.Rejected, err = store.Absolute(o.Rejected); err != nil {
			return nil, err
		}
	}
	p.job = b.Job(store.Join(p.params.Output, workName, stage.Key(p.id, p.params.Output, p.params.Rejected)))
	var total int64
	for _, file := range p.files {
		total += file.Size
	}
	p.params.PieceBytes = total/int64(p.job.Tasks(total, leastPiece, largestPiece)) + 1
	p.params.CacheBytes = cacheBytes(o.Memory, scoring)
	return p, nil
}

func (o Options) selection() (s annotating.Selection) {
	if o.MaxPerplexity != nil {
		s.MaxPerplexity = *o.MaxPerplexity
	}
	if o.MaxDifference != nil {
		s.MaxDifference, s.LimitsDifference = *o.MaxDifference, true
	}
	if o.BestShare != nil {
		s.BestShare = *o.BestShare
	}
	return s
}

// findFiles keeps the order in which the inputs were named, and takes each file once.
func findFiles(ctx context.Context, inputs []string) (files []store.Info, _ error) {
	seen := map[string]bool{}
	for _, input := range inputs {
		if input == corpus.Stdin {
			return nil, errors.New("a pipeline cannot read standard input: save it to a file")
		}
		found, err := corpus.Find(ctx, input)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if file.Path, err = store.Absolute(file.Path); err != nil {
				return nil, err
			}
			if !seen[file.Path] {
				files, seen[file.Path] = append(files, file), true
			}
		}
	}
	return files, nil
}

// cacheBytes gives the analyser a third of what the models leave, since the collector doubles a heap.
func cacheBytes(memory int64, scoring annotating.Scoring) int64 {
	const least, most = 8 << 20, 320 << 20
	modelBytes := scoring.Model.Size + scoring.General.Size
	if modelBytes > memory {
		slog.Warn(fmt.Sprintf("the models take %s, which is more than --memory; "+
			"wasl lm convert --compact and wasl lm prune make them smaller", humanize.IBytes(uint64(modelBytes))))
	}
	return min(max((memory-modelBytes-programBytes)/3, least), most)
}
