package mt

import (
	"context"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// A Forecast is a guess at the bytes that a training needs on disk. It is made from the input's size alone, and
// suits varied prose.
type Forecast struct {
	// Text is the tokenized corpus, Tables the alignment and the phrases, and LanguageModels the decoder's and the
	// detokenizer's. They stay.
	Text, Tables, LanguageModels int64
	// Scratch is the most that is needed besides at one time.
	Scratch int64
}

// Shares and sizes, as measured on Tatoeba, news and prose about the Bible.
const (
	// A build counts its input in words of Arabic, whatever its language.
	englishShare  = 0.38 // of the bytes of parallel text
	englishGrowth = 1.5  // of a language model, from Arabic to as many bytes of English
	pairTokens    = 1.3  // on both sides, for each word that the build counts

	// Bytes for each token of the pairs.
	textBytes     = 6.2
	linkBytes     = 2
	indexBytes    = 175
	exportBytes   = 130 // the tables as text and as Parquet
	shardBytes    = 8
	shuffleBytes  = 150
	filteredShare = 0.3 // of the shuffles, when a filter leaves most sources out

	// filterIndexBytes is what a byte of a filter's text keeps of a large index.
	filterIndexBytes = 300
)

// DryRun checks a config as [Train] would, and writes nothing.
func DryRun(ctx context.Context, config Config) (Forecast, error) {
	t, err := newTraining(ctx, config)
	if err != nil {
		return Forecast{}, err
	}
	// The build of a model into Arabic stands in for that of an English language model too.
	intoArabic := t.Config
	intoArabic.Direction = mtmodel.IntoArabic
	if t.Direction == mtmodel.IntoEnglish {
		intoArabic.Scheme, intoArabic.Methods = "UT", nil
	}
	side := intoArabic.arabicSide(t.Output)
	all, err := build.DryRun(ctx, side)
	if err != nil {
		return Forecast{}, err
	}
	side.Inputs = nil
	pairs, err := build.DryRun(ctx, side)
	if err != nil {
		return Forecast{}, err
	}
	f := t.forecastTables(pairTokens * float64(pairs.Words))
	f.addBuild(all, t.targetShare(float64(pairs.Words), float64(all.Words)))
	return f, nil
}

func (c Config) forecastTables(tokens float64) Forecast {
	index, shuffles := tokens*indexBytes, tokens*shuffleBytes
	if len(c.Filter) > 0 {
		var filterBytes float64
		for _, line := range c.Filter {
			filterBytes += float64(len(line))
		}
		index, shuffles = min(index, filterBytes*filterIndexBytes), shuffles*filteredShare
	}
	tables := index
	if !c.IndexOnly {
		tables += index * exportBytes / indexBytes
	}
	return Forecast{
		Text:   int64(tokens * textBytes * (1 + englishShare)), // the build keeps the English as it was read
		Tables: int64(tables + tokens*linkBytes),
		// The shuffles overlap before there are tables, and the index is there twice while its parts are joined.
		Scratch: int64(tokens*shardBytes + max(shuffles-tables, index)),
	}
}

// targetShare returns what a build of all the input must be scaled by, to be one of the target language's text.
func (c Config) targetShare(pairWords, allWords float64) float64 {
	if c.Direction == mtmodel.IntoArabic {
		return (allWords - englishShare*pairWords) / max(allWords, 1)
	}
	return englishGrowth * (allWords - (1-englishShare)*pairWords) / max(allWords, 1)
}

func (f *Forecast) addBuild(b build.Forecast, share float64) {
	for _, output := range b.Outputs {
		size := int64(share * float64(output.Bytes))
		if output.Formats[0] == string(builds.Binary) {
			f.LanguageModels += size
		} else {
			f.Text += size
		}
	}
	f.Scratch = max(f.Scratch, int64(share*float64(b.Scratch))-f.Tables)
}
