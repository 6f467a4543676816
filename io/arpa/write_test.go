package arpa_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/io/arpa"
)

func TestAppendLine(t *testing.T) {
	for want, got := range map[string][]byte{
		"-1.234567\tفي البيت\t-0.500000\n": arpa.AppendLine(nil, []byte("في البيت"), -1.234567, -0.5, true),
		"-99.00000\t<s>\t0.0000000\n":      arpa.AppendLine(nil, []byte("<s>"), -99, 0, true),
		"-0.000012\ta b\n":                 arpa.AppendLine(nil, []byte("a b"), -0.0000123, -1, false),
	} {
		if string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLinesHaveTheirPromisedSizeAndValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, weight := range rapid.SliceOfN(rapid.Float32Range(-12, 2), 50, 50).Draw(t, "weights") {
			line := string(arpa.AppendLine(nil, nil, weight, weight, true))
			got, err := strconv.ParseFloat(strings.Fields(line)[1], 64)
			if err != nil || len(line) != arpa.LineOverhead(true) || math.Abs(got-float64(weight)) > 1e-6*max(0.51, math.Abs(got)) {
				t.Fatalf("%v is written as %q", weight, line)
			}
		}
	})
}
