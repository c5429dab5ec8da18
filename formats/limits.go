package formats

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"

	"github.com/dualgap/dualgap/exact"
)

// Limits that do not grow with Options.MaxCosts. Those on the digits and the
// exponent of one number are exact.Parse's.
const (
	maxNesting         = 100      // levels of YAML or JSON
	maxReferences      = 8        // documents that name one another
	maxDenominatorBits = 40_000   // of the common denominator of a file's fractions
	maxToken           = 32 << 10 // bytes of one word in a file of numbers
	maxInflation       = 250      // gzip's output over its input,
	freeInflation      = 32 << 20 // once the output is larger than this
)

const raiseLimit = "if you trust it, raise --max-costs"

// reader reads one file, and those that it names.
type reader struct {
	Options
	depth   int // of references
	numbers numbers
}

func newReader(opts Options) *reader {
	if opts.MaxCosts <= 0 {
		opts.MaxCosts = DefaultMaxCosts
	}
	opts.MaxCosts = min(opts.MaxCosts, 1<<40)
	return &reader{Options: opts}
}

// maxBytes limits a file that is held in memory whole.
func (r *reader) maxBytes() int64 { return 8 * max(r.MaxCosts, DefaultMaxCosts) }

// maxValues limits a YAML or JSON file, whose values take some 200 bytes each.
func (r *reader) maxValues() int64 { return max(r.MaxCosts, DefaultMaxCosts) / 25 }

// newMatrix allocates a cost matrix, if it is within the limit.
func (r *reader) newMatrix(m, n int) (*exact.Matrix, error) {
	if m <= 0 || n <= 0 {
		return nil, errors.New("the instance needs at least one facility and one customer")
	}
	if int64(m) > r.MaxCosts/int64(n) {
		return nil, fmt.Errorf("%d×%d costs are more than the limit of %d: %s", m, n, r.MaxCosts, raiseLimit)
	}
	return exact.NewMatrix(m, n), nil
}

// numbers parses numbers that will be added up together, and so limits their
// common denominator.
type numbers struct {
	common *big.Int
	seen   map[string]bool
}

func (ns *numbers) parse(text string) (exact.Num, error) {
	x, err := exact.Parse(text)
	if err != nil {
		return x, explain(text, err)
	}
	_, den, isFraction := strings.Cut(text, "/")
	if !isFraction || ns.seen[den] {
		return x, nil
	}
	if ns.common == nil {
		ns.common, ns.seen = big.NewInt(1), map[string]bool{}
	}
	ns.seen[den] = true
	q, _ := new(big.Int).SetString(den, 10) // Parse accepted it
	ns.common.Mul(ns.common, q.Quo(q, new(big.Int).GCD(nil, nil, ns.common, q)))
	if ns.common.BitLen() > maxDenominatorBits {
		return x, fmt.Errorf("the fractions up to here need a common denominator above the limit of %d bits: round them to decimals", maxDenominatorBits)
	}
	return x, nil
}

// parseTyped is parse for formats in which other programs read 010 as 8.
func (ns *numbers) parseTyped(text string) (exact.Num, error) {
	digits := strings.TrimLeft(text, "+-")
	if len(digits) > 1 && digits[0] == '0' && strings.Trim(digits, "0123456789") == "" {
		return exact.Num{}, fmt.Errorf("%.40q is ambiguous, since some programs read a leading zero as octal: drop the zero", text)
	}
	return ns.parse(text)
}

// lazily compiles a pattern when it is first used, to keep start-up short.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	infinite  = lazily(`(?i)^[+-]?(\.?inf|infinity|∞)$`)
	missing   = lazily(`(?i)^([+-]?\.?nan|\.?na(\.real|\.integer)?|#?n/a|null|none|~|-|#[a-z/0]+[!?]|)$`)
	withComma = lazily(`^[+-]?[\d.]*\d,\d[\d.,]*$`)
	grouped   = lazily(`^[+-]?\d+([_' \x{a0}\x{202f}]\d+)+([.,]\d+)?$`)
	radix     = lazily(`(?i)^[+-]?0[xob][\da-f_.p+-]+$`)
)

// explain replaces a syntax error with its likely cause, if there is one.
func explain(text string, err error) error {
	switch {
	case len(text) > 100:
	case infinite().MatchString(text):
		return fmt.Errorf("%q is infinite, and every number must be finite: to forbid a pair, give it a cost above that of any solution, such as 1e20", text)
	case text == "":
		return errors.New("a number is missing: every entry needs one; to forbid a pair, give it a huge cost such as 1e20")
	case missing().MatchString(text):
		return fmt.Errorf("%q stands for a missing value, and every entry needs a number: to forbid a pair, give it a huge cost such as 1e20", text)
	case withComma().MatchString(text):
		return fmt.Errorf("%q is ambiguous, since a comma may mark thousands, decimals or the next entry: write 1234, 1.234 or 1, 234", text)
	case grouped().MatchString(text):
		return fmt.Errorf("%q has its digits in groups: write one number without separators, or put commas between several", text)
	case radix().MatchString(text):
		return fmt.Errorf("%q is not decimal: write it in base 10", text)
	}
	return err
}
