package transforms_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms"
)

func init() { register.Function1x0(printSegmented) }

func printSegmented(line string) { fmt.Println(line) }

func ExampleSegment() {
	p, s := beam.NewPipelineWithRoot()
	lines := beam.Create(s, "وكتبوا للجنة عن مشروعهم.")
	segmented := transforms.Segment(s, wasl.SegmenterOptions{Scheme: "D3"}, lines)
	beam.ParDo0(s, printSegmented, segmented)
	if _, err := direct.Execute(context.Background(), p); err != nil {
		log.Fatal(err)
	}
	// Output: و+ كتبوا ل+ ال+ لجنة عن مشروع +هم .
}

func TestSegmentFailsThePipelineOnAnUnknownScheme(t *testing.T) {
	p, s := beam.NewPipelineWithRoot()
	transforms.Segment(s, wasl.SegmenterOptions{Scheme: "D9"}, beam.Create(s, "كتاب"))
	if _, err := direct.Execute(t.Context(), p); err == nil || !strings.Contains(err.Error(), `unknown scheme "D9"`) {
		t.Errorf("got %v, want an error that names the scheme", err)
	}
}

func TestALaterPipelineReadsTheModelAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "analyser.model")
	model, err := analyser.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := store.Write(t.Context(), path, model.Encode); err != nil {
		t.Fatal(err)
	}
	run := func() error {
		p, s := beam.NewPipelineWithRoot()
		transforms.Segment(s, wasl.SegmenterOptions{Model: path}, beam.Create(s, "كتاب"))
		_, err := direct.Execute(t.Context(), p)
		return err
	}
	if err := run(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("something else"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := run(); err == nil || !strings.Contains(err.Error(), "not an analyser model") {
		t.Errorf("got %v, want an error about the new file", err)
	}
}
