package jointlm

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A training is the arguments of the three transforms.
type training struct {
	tools []segmenting.Tools
	count CountParams
	fit   FitParams
}

func (c training) run(t *testing.T) error {
	job := stage.Job{Scratch: t.TempDir(), Groups: 2}
	pipeline, s := beam.NewPipelineWithRoot()
	chunks := stage.Create(s, ingest.Chunk{Path: testenv.Stored(t, "in/text.txt")})
	trees := Parse(s, job, ParseParams{}, chunks, stage.Create(s, c.tools...))
	Fit(s, job, c.fit, trees, CountFeatures(s, job, c.count, trees))
	_, err := runner.Run(t.Context(), runner.Options{}, pipeline)
	return err
}

func TestWrongArgumentsAreErrorsAndWriteNoModel(t *testing.T) {
	one, two := []string{"morpheme1"}, []string{"morpheme1", "role1"}
	for name, spoil := range map[string]func(*training){
		"":                      func(*training) {},
		"no tools":              func(c *training) { c.tools = nil },
		"no epochs":             func(c *training) { c.fit.Training.Epochs = 0 },
		"no rate":               func(c *training) { c.fit.Training.Rate = math.NaN() },
		"an unknown fact":       func(c *training) { c.count.Questions = []string{"colour"} },
		"a question not fitted": func(c *training) { c.count.Questions = two },
		"a question uncounted":  func(c *training) { c.fit.Questions = two },
	} {
		c := training{
			tools: make([]segmenting.Tools, 1),
			count: CountParams{Questions: one, MinCount: 1},
			fit:   FitParams{one, maxent.Training{Epochs: 1, Rate: 1, L2: 1}, filepath.Join(t.TempDir(), "model")},
		}
		spoil(&c)
		err := c.run(t)
		_, unwritten := os.Stat(c.fit.Output)
		if wrong := name != ""; errors.Is(err, fault.Invalid) != wrong || (unwritten != nil) != wrong {
			t.Errorf("%q: got %v, and for the model %v", name, err, unwritten)
		}
	}
}
