package detokfiles

import "github.com/wasl-nlp/wasl/internal/morphology/detok"

// A Joiner is the part of a Detokenizer that joins tokens. It owns no files.
type Joiner = detok.Detokenizer

// Repairs counts how often each kind of impossible sequence of clitics was mended.
type Repairs = detok.Repairs

// A Method is a way to join tokens into words.
type Method = detok.Method

// The methods C, R, T, T+C, T+R, T+LM and T+R+LM.
const (
	Concatenate  = detok.Concatenate
	Rules        = detok.Rules
	TableOnly    = detok.TableOnly
	TableConcat  = detok.TableConcat
	TableRules   = detok.TableRules
	TableLM      = detok.TableLM
	TableRulesLM = detok.TableRulesLM
)
