package testset

import "github.com/wasl-nlp/wasl/internal/eval/metrics"

// References are whole translations of a test set, all with the same number of segments.
type References = metrics.References

// MetricOptions say how text is prepared for scoring. The zero value is sacreBLEU's default.
type MetricOptions = metrics.Options

// Bootstrap says how a test set is resampled.
type Bootstrap = metrics.Bootstrap

// A Result is one system's score by one metric.
type Result = metrics.Result

// A Difference is a system's score less the baseline's.
type Difference = metrics.Difference

// A Tokenizer names one of sacreBLEU's ways to split a segment into words.
type Tokenizer = metrics.Tokenizer

// The tokenizers.
const (
	Tokenizer13a  = metrics.Tokenizer13a
	TokenizerIntl = metrics.TokenizerIntl
	TokenizerNone = metrics.TokenizerNone
)
