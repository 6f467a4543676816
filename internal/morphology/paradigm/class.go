package paradigm

// Kind is a set of forms that take the same clitics. Stored tables depend on the order.
type Kind uint8

// The kinds, most with an example.
const (
	Unlisted    Kind = iota
	Noun             // كتاب
	Adjective        // كبيرة
	Nisba            // كتابيّ
	Participle       // عايز, which takes objects as a verb does
	Unbound          // كتابان, which takes no pronoun
	Bound            // معلمو, which takes no article
	BoundDual        // كتابا
	Accusative       // كتاباً
	Name             // لندن
	Perfect          // كتب
	PerfectWe        // كتبنا, whose ending looks like a pronoun
	Imperfect        // يكتب
	Elided           // كتب in بكتب, a dialect's first person
	Energetic        // يكتبنّ
	Imperative       // اكتب
	Preposition      // في
	Governor         // أنّ and كل, which take both prepositions and pronouns
	Particle         // لم
	Pronoun          // هو, هذا and الذي
	kinds
)

// IsVerb reports whether the kind is a form of a verb.
func (k Kind) IsVerb() bool { return Perfect <= k && k <= Imperative }

// IsNominal reports whether the kind is a form of a common noun or an adjective.
func (k Kind) IsNominal() bool { return Noun <= k && k <= Accusative }

// Class is a Kind with some of the flags below.
type Class uint8

// The flags of a class.
const (
	Transitive   Class = 1 << 5
	Ditransitive Class = 1 << 6
	Personal     Class = 1 << 7 // its subject can only be the first or the second person

	classes = 1 << 8
)

// Kind returns the class without its flags.
func (c Class) Kind() Kind { return Kind(c &^ (Transitive | Ditransitive | Personal)) }

// Has reports whether the class has a flag.
func (c Class) Has(flag Class) bool { return c&flag != 0 }
