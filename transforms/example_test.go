package transforms_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/filter"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/transforms"
)

func init() {
	register.Function1x1(isLongEnough)
	register.Function2x0(printScore)
}

func isLongEnough(line string) bool { return len(strings.Fields(line)) >= 5 }

func printScore(line string, score wasl.Score) {
	fmt.Printf("%d tokens, %d unknown: %s\n", score.Tokens, score.OOVs, line)
}

// A whole pipeline: read a corpus, filter it in your own way, estimate a model of
// its segmented text, and score other text with that model once it is written.
func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path, tb := filepath.Join(dir, "model.arpa"), wasl.SegmenterOptions{Scheme: "TB"}

	p, s := beam.NewPipelineWithRoot()
	lines := transforms.Read(s, transforms.ReadOptions{Inputs: []string{"../samples/corpus.txt"}, Scratch: dir})
	lines = filter.Include(s, lines, isLongEnough)
	options := transforms.ModelOptions{Order: 3, ARPA: path, Scratch: dir}
	model := transforms.EstimateModel(s, options, transforms.Segment(s, tb, lines))

	other := transforms.Segment(s, tb, beam.Create(s, "وفي المدينة زرافة"))
	scores := transforms.Score(s, transforms.ScoreOptions{Model: path}, transforms.After(s, other, model))
	beam.ParDo0(s, printScore, scores)

	if _, err := direct.Execute(context.Background(), p); err != nil {
		log.Fatal(err)
	}
	// Output: 5 tokens, 1 unknown: و+ في المدينة زرافة
}
