package detok

import (
	"fmt"
	"slices"
	"strings"
)

// A Method is a way to join tokens into words, named as in Al-Haj and Lavie (2010), section 4.2.
type Method string

// The methods. T alone leaves a word that the table lacks segmented; the others fall back on C or R.
const (
	Concatenate  Method = "C"
	Rules        Method = "R"
	TableOnly    Method = "T"
	TableConcat  Method = "T+C"
	TableRules   Method = "T+R"
	TableLM      Method = "T+LM"
	TableRulesLM Method = "T+R+LM"
)

// Methods lists every method, simplest first.
func Methods() []Method {
	return []Method{Concatenate, Rules, TableOnly, TableConcat, TableRules, TableLM, TableRulesLM}
}

// MethodNames lists the names of [Methods].
func MethodNames() (names []string) {
	for _, method := range Methods() {
		names = append(names, string(method))
	}
	return names
}

// ParseMethod reads a method's name in either paper's spelling.
func ParseMethod(name string) (Method, error) {
	method := Method(strings.ToUpper(name))
	switch {
	case method == "S":
		return Concatenate, nil
	case method == "T+LM+R":
		return TableRulesLM, nil
	case slices.Contains(Methods(), method):
		return method, nil
	}
	return "", fmt.Errorf("unknown detokenization method %q: use one of %s", name, strings.Join(MethodNames(), ", "))
}

// NeedsTable reports whether the method looks words up in a table.
func (m Method) NeedsTable() bool { return m != Concatenate && m != Rules }

// NeedsLM reports whether the method consults a language model of unsegmented text.
func (m Method) NeedsLM() bool { return m == TableLM || m == TableRulesLM }

func (m Method) usesRules() bool { return m == Rules || m == TableRules || m == TableRulesLM }
