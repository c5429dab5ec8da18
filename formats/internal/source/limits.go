package source

import (
	"errors"
	"fmt"

	"github.com/dualgap/dualgap/exact"
)

// Limits that do not grow with Options.MaxCosts. Those on the digits and the
// exponent of one number are exact.Parse's.
const (
	// MaxNesting limits the levels of YAML or JSON, which are read by recursion.
	MaxNesting = 100
	// maxReferences limits a chain of documents that name one another, and so ends a cycle.
	maxReferences = 8
	// maxDenominatorBits limits the common denominator of a file's fractions, which
	// decides how slow their sum is.
	maxDenominatorBits = 40_000
	// maxToken limits the bytes of one word in a file of numbers.
	maxToken = 32 << 10
	// maxInflation limits gzip's output over its input, once the output is larger than
	// freeInflation bytes. It stops a gzip bomb.
	maxInflation  = 250
	freeInflation = 32 << 20
)

// A limit that grows with Options.MaxCosts keeps memory near that of the largest
// matrix, which takes about 8 bytes for each cost.
const (
	bytesPerCost  = 8
	costsPerValue = 25 // a parsed YAML or JSON value takes about 200 bytes
)

// RaiseLimit ends the error for a limit that the user can raise.
const RaiseLimit = "if you trust it, raise --max-costs"

// Reader reads one file, and those that it names, within the limits.
type Reader struct {
	limits
	// Numbers parses the numbers of this file.
	Numbers Numbers

	depth int // how many documents lead to this file
}

// limits are the same for a file and for those that it names.
type limits struct {
	root     string // one more folder below which a document may name files
	maxCosts int64
	budget   int64 // the number of costs that the limits on bytes and values allow for
}

// largestMaxCosts keeps the limits that are multiples of maxCosts from overflowing.
const largestMaxCosts = 1 << 40

// NewReader returns a reader that allows up to maxCosts costs, and references to files
// below root. The limits on bytes and values grow with maxCosts, but are never lower
// than they are at defaultMaxCosts.
func NewReader(root string, maxCosts, defaultMaxCosts int64) *Reader {
	maxCosts = min(maxCosts, largestMaxCosts)
	return &Reader{limits: limits{root: root, maxCosts: maxCosts, budget: max(maxCosts, defaultMaxCosts)}}
}

// Sibling returns a reader for another document in the same file.
func (r *Reader) Sibling() *Reader {
	return &Reader{limits: r.limits, depth: r.depth}
}

// Nested returns a reader for a file that this one names.
func (r *Reader) Nested() (*Reader, error) {
	if r.depth == maxReferences {
		return nil, fmt.Errorf("documents name one another more than %d deep, or in a cycle: name the file with the costs", maxReferences)
	}
	return &Reader{limits: r.limits, depth: r.depth + 1}, nil
}

// Allows reports whether m×n costs are within the limit. n must be positive.
func (r *Reader) Allows(m, n int) bool { return int64(m) <= r.maxCosts/int64(n) }

// MaxBytes limits a file that is held in memory whole.
func (r *Reader) MaxBytes() int64 { return bytesPerCost * r.budget }

// MaxValues limits the values in a YAML or JSON file.
func (r *Reader) MaxValues() int64 { return r.budget / costsPerValue }

// NewMatrix allocates a cost matrix, if it is within the limit.
func (r *Reader) NewMatrix(m, n int) (*exact.Matrix, error) {
	if m <= 0 || n <= 0 {
		return nil, errors.New("the instance needs at least one facility and one customer")
	}
	if !r.Allows(m, n) {
		return nil, fmt.Errorf("%d×%d costs are more than the limit of %d: %s", m, n, r.maxCosts, RaiseLimit)
	}
	return exact.NewMatrix(m, n), nil
}
