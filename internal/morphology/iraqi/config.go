package iraqi

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
)

// Config holds a segmenter's settings. Whatever is left nil is as in the paper.
type Config struct {
	Prefixes []string `yaml:"prefixes" json:"prefixes"`
	Suffixes []string `yaml:"suffixes" json:"suffixes"`
	// KeepWhole is how many of the most frequent decomposable words are not split. Left nil, it shrinks in
	// proportion for a corpus smaller than the paper's, of which 5,000 words would leave hardly any to split.
	KeepWhole *int `yaml:"keep_whole" json:"keep_whole"`
}

// The settings of Sarikaya and Deng for Iraqi Arabic.
const (
	paperPrefixes = "شهال بهال لهال وهال وبال وال بال هال عال فال ال شد لل ب ف ش د و"
	paperSuffixes = "تهما تينا هما تها تهم تكم تنا تني وها وهم وكم ونا وني ان ها هم هن كم كن نا ني تم وا وه وك ون ين " +
		"تك ته ه ك ت ي"
	// DefaultKeepWhole is the paper's number of frequent words left whole, for its corpus of paperWords.
	DefaultKeepWhole = 5000
	paperWords       = 2_800_000
)

func (c Config) withDefaults(words int64) Config {
	if c.Prefixes == nil {
		c.Prefixes = strings.Fields(paperPrefixes)
	}
	if c.Suffixes == nil {
		c.Suffixes = strings.Fields(paperSuffixes)
	}
	if c.KeepWhole == nil {
		c.KeepWhole = new(int(DefaultKeepWhole * min(words, paperWords) / paperWords))
	}
	return c
}

// Validate reports a setting that cannot work.
func (c Config) Validate() error {
	if c.KeepWhole != nil && *c.KeepWhole < 0 {
		return fmt.Errorf("keep_whole is %d: give a number of words, or 0 to split them all", *c.KeepWhole)
	}
	for _, list := range [][]string{c.Prefixes, c.Suffixes} {
		for _, affix := range list {
			if affix == "" || strings.ContainsFunc(affix, notArabicLetter) {
				return fmt.Errorf("affix %q: write affixes in Arabic letters, with no marker or diacritic", affix)
			}
		}
	}
	return nil
}

func notArabicLetter(r rune) bool { return !unicode.IsLetter(r) || !unicode.Is(unicode.Arabic, r) }

// GobEncode keeps an empty list and a zero apart from settings left out, which gob would not.
func (c Config) GobEncode() ([]byte, error) { return json.Marshal(c) }

// GobDecode undoes GobEncode.
func (c *Config) GobDecode(data []byte) error { return json.Unmarshal(data, c) }
