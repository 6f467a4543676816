package detok

import (
	"regexp"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A rule changes the end of a base before a pronoun.
type rule struct {
	ending, becomes string
	base, pronoun   *regexp.Regexp // further conditions, if not nil
	reducedOnly     bool
}

// pronounRules are tried in order, and the first that matches is applied. With the article and
// y-shadda below, they are Table 1 of El Kholy and Habash (2010). Where a spelling depends on vowels
// that are not written, the rule gives the most frequent one.
var pronounRules = sync.OnceValue(func() []rule {
	return []rule{
		// Ta marbuta: مكتبة +هم → مكتبتهم
		{ending: "ة", becomes: "ت"},

		// Alif maqsura: على +ه → عليه, but روى +ه → رواه
		{ending: "ى", becomes: "ي", base: oneOf("على [إا]لى لدى حوالى")},
		{ending: "ى", becomes: "ا"},
		// The same, for frequent bases whose alif maqsura was reduced: مستوي +ه → مستواه
		{ending: "ي", becomes: "ا", base: oneOf(reducedMaqsura), reducedOnly: true},

		// Waw of plurality: كتبوا +ه → كتبوه, كتبتم +ه → كتبتموه
		{ending: "وا", becomes: "وا", base: oneOf("[بل]?(ه|ج|د)وا")}, // nouns of the dialects
		{ending: "وا", becomes: "و"},
		{ending: "تم", becomes: "تم", base: oneOf(".?[خشكحه]ا?تم .ختتم [مي]?[أا]?تم")}, // the root's own letters
		{ending: "تم", becomes: "تمو"},

		// Hamza takes the seat of the genitive: بهاء +ه → بهائه
		{ending: "ء", becomes: "ئ"},

		// N-assimilation: من +ما → مما, عن +نا → عنا, أن +لا → ألا
		{ending: "ن", becomes: "", base: oneOf("من عن"), pronoun: oneOf("[من].+")},
		{ending: "ن", becomes: "", base: oneOf("[بل]?[أإا]ن"), pronoun: oneOf("لا")},
	}
})

const reducedMaqsura = "مستوي محتوي احدي سوي معني مغزي مجري منفي مرمي مبني مسعي مثوي فحوي " +
	"مرضي قتلي ذكري هوي اقصي اعلي ادني [يتن]ري [يت]ت(لق|بن|ول|من|عد|خط|حد|قاض)ي [يت]رعي [يت]خشي [يت]نسي " +
	"مقتضي مبتغي شكوي صدي اجري اعطي القي قضي امضي سمي اسمي وافي توفي اشتري استدعي ابدي"

// oneOf matches a word that fits any of the space-separated patterns,
// after a conjunction or not, since some schemes leave that in place.
func oneOf(patterns string) *regexp.Regexp {
	return regexp.MustCompile("^[وف]?(?:" + strings.ReplaceAll(patterns, " ", "|") + ")$")
}

func (r *rule) matches(base, pronoun string, norm arabic.Norm) bool {
	return strings.HasSuffix(base, r.ending) && (!r.reducedOnly || norm == arabic.Reduced) &&
		(r.base == nil || r.base.MatchString(base)) &&
		(r.pronoun == nil || r.pronoun.MatchString(pronoun))
}

// boundForm spells a base as it stands before a pronoun.
func boundForm(base, pronoun string, norm arabic.Norm) string {
	if pronoun == "" {
		return base
	}
	rules := pronounRules()
	for i := range rules {
		if r := &rules[i]; r.matches(base, pronoun, norm) {
			base = strings.TrimSuffix(base, r.ending) + r.becomes
			break
		}
	}
	// Y-shadda: قاضي +ي → قاضي
	if pronoun == "ي" && !consonantalYa().MatchString(base) {
		return strings.TrimSuffix(base, "ي")
	}
	return base
}

// Closed classes that the rules consult.
var (
	// fusedArticle are the words that keep their article in every scheme.
	fusedArticle = lazyOneOf("الله الذ[يى] الت[يى] الذين اللذ(ان|ين) اللت(ان|ين) الل(وات|ات|ائ)[يى] ال[آا]ن")
	// falseArticle are frequent words that only seem to start with the article.
	falseArticle = lazyOneOf("الت(زام|حاق|حام|قاء|قاط|هاب|هام|ماس|فاف|باس|ئام|صاق|واء)(ات)? " +
		"ال(غاء|قاء|حاق|زام|هام|عاب|وان|[اآ]ف|يات|مانيا|بانيا)")
	// consonantalYa are frequent words whose ya is not a long vowel, and so stays before another: رأيي.
	consonantalYa = lazyOneOf("ر[أا]ي وعي سعي")
	// prepositions take ي for "me", where verbs and particles take ني.
	prepositions = lazyOneOf(prepositionPatterns + " ويا معا جوا يم جنب [قگج]دام بد ود ب?كيف حسب")
)

const prepositionPatterns = "ف[يى] عل[يى] [إا]ل[يى] لد[يى] من عن مع عند بعد قبل بين حول دون نحو ضد تجاه [أا]مام خلف " +
	"وراء فوق تحت غير مثل"

func lazyOneOf(patterns string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return oneOf(patterns) })
}
