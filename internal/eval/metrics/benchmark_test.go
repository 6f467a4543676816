package metrics

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

// BenchmarkAgainstSacreBLEU runs both programs, from start to exit, on the same
// files: a news test set, and a spoiled copy with some empty lines.
func BenchmarkAgainstSacreBLEU(b *testing.B) {
	sacrebleu, dir := testenv.Program(b, "sacrebleu"), b.TempDir()
	wasl, hypotheses := filepath.Join(dir, "wasl"), filepath.Join(dir, "hypotheses")
	output, err := exec.CommandContext(b.Context(), "go", "build", "-o", wasl, "../../../cmd/wasl").CombinedOutput()
	if err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, name := range []string{"ntrex.ar", "ntrex.en"} {
		references := testenv.Data(b, "parallel/"+name)
		spoiled := spoil(realText(b, name), rand.New(rand.NewPCG(1, 1)))
		if err := os.WriteFile(hypotheses, []byte(strings.Join(spoiled, "\n")+"\n"), 0o600); err != nil {
			b.Fatal(err)
		}
		for _, metric := range []string{"bleu", "chrf", "ter"} {
			b.Run(name+"/"+metric, func(b *testing.B) {
				var ours, theirs time.Duration
				for b.Loop() {
					var got []Result
					var want Result
					ours += timeJSON(b, &got, wasl, "score", "--json", "--metrics", metric, "--ref", references,
						hypotheses)
					theirs += timeJSON(b, &want, sacrebleu, references, "--input", hypotheses, "--metrics", metric,
						"--width", "6", "--format", "json")
					if math.Abs(got[0].Score-want.Score) > 1e-6 {
						b.Fatalf("score %v, but sacreBLEU has %v", got[0].Score, want.Score)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(ours.Seconds()/float64(b.N), "wasl-s")
				b.ReportMetric(theirs.Seconds()/float64(b.N), "sacrebleu-s")
				b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster")
			})
		}
	}
}

func timeJSON(b *testing.B, result any, program string, args ...string) time.Duration {
	b.Helper()
	start := time.Now()
	output, err := exec.CommandContext(b.Context(), program, args...).Output()
	elapsed := time.Since(start)
	if err != nil || json.Unmarshal(output, result) != nil {
		b.Fatalf("%s: %v\n%s", program, err, output)
	}
	return elapsed
}
