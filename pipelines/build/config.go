package build

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/configfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

// Config describes a build; docs/building.md lists its keys. Only Output and
// some input must be given.
type Config struct {
	// Inputs are files, folders or patterns of Arabic text.
	Inputs []string `yaml:"inputs"`
	// Output is the folder that holds the builds.
	Output   string `yaml:"output"`
	Settings `yaml:",inline"`

	// Memory is what one process may use; 0 means 4 GiB.
	Memory Bytes `yaml:"memory"`
	// Slots is how many tasks can run at once on all workers; 0 takes that from the runner's flags.
	Slots int `yaml:"slots"`
	// Trace, unless empty, is a file for every task of the run, in Chrome's trace format.
	Trace string `yaml:"trace"`
	// NoCache gives up quick rebuilds for less disk space.
	NoCache bool `yaml:"no_cache"`
	// IgnoreSpace starts a build even if it seems not to fit on the disk.
	IgnoreSpace bool `yaml:"ignore_space"`
	// KeepBuilds is the number of old builds kept besides the current one; nil means 1.
	KeepBuilds *int           `yaml:"keep_builds"`
	Runner     runner.Options `yaml:"runner"`
}

// Settings are the part of a Config that decides, with the input, what is built.
type Settings struct {
	ingest.Settings `yaml:",inline"`

	// Schemes are TB unless given.
	Schemes []Scheme `json:"schemes" yaml:"schemes"`
	// Norm is raw, enr or red; empty means raw.
	Norm     string   `json:"norm" yaml:"norm"`
	Analyser Analyser `json:"analyser,omitzero" yaml:"analyser"`
	Iraqi    Iraqi    `json:"iraqi,omitzero" yaml:"iraqi"`

	// Order is that of the models; 0 means 5, or 7 for a scheme of five parts.
	Order int `json:"order,omitempty" yaml:"order"`
	// Orders overrides Order for the schemes that it names, and may ask for several models of one.
	Orders  map[string][]int `json:"orders,omitempty" yaml:"orders"`
	Pruning `yaml:",inline"`
	// Formats are those of the models, of arpa, binary, ngrams, compact and counts; nil means the first three.
	Formats []string `json:"formats" yaml:"formats"`
	// Compression, of text and ARPA, is none, gzip or zstd; empty means none.
	Compression string `json:"compression" yaml:"compression"`
	// EscapeMoses writes the characters that Moses reserves as entities, in text and ARPA.
	EscapeMoses bool `json:"escape_moses,omitempty" yaml:"escape_moses"`
	// Methods are the detokenizers that the build must serve; nil means all.
	Methods []string `json:"methods" yaml:"methods"`
}

// Analyser chooses the analyser's model.
type Analyser struct {
	// Model is a file from `wasl train`; empty means the embedded model.
	Model string `json:"model,omitempty" yaml:"model"`
	// Adapt adds the corpus's own word counts to the model.
	Adapt bool `json:"adapt,omitempty" yaml:"adapt"`
}

// Iraqi configures the scheme IRAQI.
type Iraqi struct {
	iraqi.Config `yaml:",inline"`
	// Lexicon is a folder in BAMA's format that checks stems; empty leaves that to the analyser.
	Lexicon string `json:"lexicon,omitempty" yaml:"lexicon"`
}

// Pruning says what to leave out of a model.
type Pruning struct {
	// Prune leaves out the n-grams of order n that occur at most Prune[n-1]
	// times. The last threshold also holds for all higher orders.
	Prune []uint64 `json:"prune,omitempty" yaml:"prune"`
	// Vocabulary is a file of the only tokens that a model may have.
	Vocabulary string `json:"vocabulary,omitempty" yaml:"vocabulary"`
	// VocabularySize, unless 0, keeps only that many of the most frequent tokens.
	VocabularySize int `json:"vocabulary_size,omitempty" yaml:"vocabulary_size"`
}

// Scheme is a built-in scheme, or a row of switches from a config file.
type Scheme struct {
	name string
	row  *scheme.Scheme
}

// Schemes returns the schemes of the given built-in names, or switches in braces. A bad one is refused when the
// build starts.
func Schemes(names ...string) []Scheme {
	schemes := make([]Scheme, len(names))
	for i, name := range names {
		schemes[i].name = strings.TrimSpace(name)
	}
	return schemes
}

// SelectSchemes replaces the schemes with those of the given names, each built
// in or defined by the present list.
func (s *Settings) SelectSchemes(names []string) {
	selected := Schemes(names...)
	for i, wanted := range selected {
		for _, own := range s.Schemes {
			if own.row != nil && strings.EqualFold(own.row.Name, wanted.name) {
				selected[i] = own
			}
		}
	}
	s.Schemes, s.Orders = selected, maps.Clone(s.Orders)
	maps.DeleteFunc(s.Orders, func(name string, _ []int) bool {
		return !slices.ContainsFunc(names, func(wanted string) bool { return strings.EqualFold(wanted, name) })
	})
}

// UnmarshalYAML reads a name or a row. This form of it keeps the decoder's refusal of unknown keys.
func (s *Scheme) UnmarshalYAML(unmarshal func(any) error) error {
	if unmarshal(&s.name) == nil {
		return nil
	}
	return unmarshal(&s.row)
}

// MarshalJSON writes the scheme's row.
func (s Scheme) MarshalJSON() ([]byte, error) {
	row, err := s.resolve()
	if err != nil {
		return nil, err
	}
	return json.Marshal(row)
}

func (s Scheme) resolve() (scheme.Scheme, error) {
	if s.row != nil {
		return *s.row, s.row.Validate()
	}
	return segmentation.ParseScheme(s.name)
}

// Bytes is an amount of memory, written like 4GiB or 512MB.
type Bytes int64

// DefaultMemory is what a process may use unless told otherwise.
const DefaultMemory Bytes = budget.DefaultMemory

// UnmarshalText parses an amount. K, M and G alone are powers of 1024, as for KenLM.
func (b *Bytes) UnmarshalText(text []byte) error {
	amount := strings.TrimSpace(string(text))
	if strings.TrimRight(amount, "KMGTkmgt") != amount {
		amount += "iB"
	}
	n, err := humanize.ParseBytes(amount)
	if err != nil || n == 0 || n > 1<<60 {
		return fmt.Errorf("%q is not an amount of memory: write it like 4GiB or 512MiB", text)
	}
	*b = Bytes(n)
	return nil
}

// LoadConfig reads a YAML config, and refuses keys that it does not know.
func LoadConfig(ctx context.Context, path string) (Config, error) {
	var config Config
	err := configfile.Read(ctx, path, &config, reflect.TypeFor[scheme.Scheme]())
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w; `wasl init` writes one", err)
	}
	return config, err
}
