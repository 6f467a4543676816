package transforms_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/transforms"
)

func init() {
	register.Function2x0(numberLines)
	register.Function2x0(printNumbered)
	register.Emitter2[int, string]()
}

func numberLines(text string, emit func(int, string)) {
	for i, line := range strings.Split(text, "\n") {
		emit(i+1, line)
	}
}

func printNumbered(number int, line string) { fmt.Println(number, line) }

func ExampleDetokenize() {
	p, s := beam.NewPipelineWithRoot()
	lines := beam.ParDo(s, numberLines, beam.Create(s, "و+ كتبوا ل+ ال+ لجنة\nعن مكتبة +هم"))
	joined := transforms.Detokenize(s, wasl.DetokenizerOptions{Scheme: "D3"}, lines)
	beam.ParDo0(s, printNumbered, joined)
	if _, err := direct.Execute(context.Background(), p); err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// 1 وكتبوا للجنة
	// 2 عن مكتبتهم
}

func TestDetokenizeUndoesSegment(t *testing.T) {
	const line = "وكتبوا للجنة عن مكتبتهم ."
	p, s := beam.NewPipelineWithRoot()
	segmented := transforms.Segment(s, wasl.SegmenterOptions{Scheme: "S5"}, beam.Create(s, line))
	passert.Equals(s, transforms.Detokenize(s, wasl.DetokenizerOptions{Scheme: "S5"}, segmented), line)
	if _, err := direct.Execute(t.Context(), p); err != nil {
		t.Error(err)
	}
}

func TestDetokenizeFailsThePipelineWithoutItsTable(t *testing.T) {
	p, s := beam.NewPipelineWithRoot()
	transforms.Detokenize(s, wasl.DetokenizerOptions{Method: "T"}, beam.Create(s, "كتاب"))
	if _, err := direct.Execute(t.Context(), p); err == nil || !strings.Contains(err.Error(), "needs a table") {
		t.Errorf("got %v, want an error that asks for a table", err)
	}
}
