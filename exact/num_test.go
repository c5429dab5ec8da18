package exact_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/exact"
)

// pair is a number, and the same in math/big, which is the reference.
type pair struct {
	x exact.Num
	r *big.Rat
}

func parse(text string) pair {
	x, err := exact.Parse(text)
	r, ok := new(big.Rat).SetString(text)
	if err != nil || !ok {
		panic(text)
	}
	return pair{x, r}
}

// edges returns numbers at and beside each limit of the representation, with both signs.
func edges() []pair {
	texts := strings.Fields(`0 0.000 0e5 1 2 3 7 10 0.1 0.5 2.50 7500. 1e1 3e2 1e-7 1e18 1e19 1e20 1e-19 1e-20 3e38 1e39 1e-40 1e300 0.001
		1/3 2/3 9223372036854775807/3 9223372036854775808/3 7/3 1/7 44317/2 3/3 1/18446744073709551617 36893488147419103234/18446744073709551617
		9007199254740993 9223372036854776833 900719925474099.3 0.1234567890123456789 1.0000000000000000001 123456789012345678901234567890.5
		42535295865117307932921825928971026432e3`)
	for _, bits := range []uint{53, 62, 63, 64, 125, 126, 127, 128} {
		for offset := int64(-1); offset <= 1; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			texts = append(texts, n.Add(n, big.NewInt(offset)).String())
		}
		texts = append(texts, texts[len(texts)-1]+"e-1")
	}
	var all []pair
	for _, text := range texts {
		all = append(all, parse(text), parse("-"+text))
		if len(text) > 30 { // a big.Rat reaches forms that text does not
			x, _ := exact.From(parse(text).r)
			all = append(all, pair{x, parse(text).r})
		}
	}
	return all
}

func same(t *testing.T, got exact.Num, want *big.Rat, format string, args ...any) {
	t.Helper()
	if got.Rat().Cmp(want) != 0 || got.Sign() != want.Sign() {
		t.Fatalf("%s = %s with sign %d, want %s", fmt.Sprintf(format, args...), got, got.Sign(), want)
	}
}

func rat() *big.Rat { return new(big.Rat) }

func gcd(a, b *big.Rat) *big.Rat {
	x, y := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	return rat().SetFrac(x.GCD(nil, nil, x, y), new(big.Int).Mul(a.Denom(), b.Denom()))
}

func checkBinary(t *testing.T, a, b pair) {
	t.Helper()
	same(t, a.x.Add(b.x), rat().Add(a.r, b.r), "%s + %s", a.r, b.r)
	same(t, a.x.Sub(b.x), rat().Sub(a.r, b.r), "%s − %s", a.r, b.r)
	same(t, a.x.Mul(b.x), rat().Mul(a.r, b.r), "%s · %s", a.r, b.r)
	same(t, exact.GCD(a.x, b.x), gcd(a.r, b.r), "gcd(%s, %s)", a.r, b.r)
	if b.r.Sign() != 0 {
		same(t, a.x.Quo(b.x), rat().Quo(a.r, b.r), "%s / %s", a.r, b.r)
	}
	order, low, high := a.r.Cmp(b.r), a.r, b.r
	if order > 0 {
		low, high = high, low
	}
	if a.x.Cmp(b.x) != order || a.x.Less(b.x) != (order < 0) || a.x.Equal(b.x) != (order == 0) {
		t.Fatalf("%s and %s compare as %d, want %d", a.r, b.r, a.x.Cmp(b.x), order)
	}
	same(t, exact.Min(a.x, b.x), low, "min(%s, %s)", a.r, b.r)
	same(t, exact.Max(a.x, b.x), high, "max(%s, %s)", a.r, b.r)
}

func checkUnary(t *testing.T, a pair) {
	t.Helper()
	same(t, a.x, a.r, "itself")
	same(t, a.x.Neg(), rat().Neg(a.r), "−%s", a.r)
	same(t, a.x.Abs(), rat().Abs(a.r), "|%s|", a.r)
	same(t, a.x.Pos(), rat().Mul(rat().Add(a.r, rat().Abs(a.r)), big.NewRat(1, 2)), "(%s)⁺", a.r)
	floor := rat().SetInt(new(big.Int).Div(a.r.Num(), a.r.Denom()))
	same(t, a.x.Floor(), floor, "⌊%s⌋", a.r)
	if !a.r.IsInt() {
		floor.Add(floor, big.NewRat(1, 1))
	}
	same(t, a.x.Ceil(), floor, "⌈%s⌉", a.r)
	if want, _ := a.r.Float64(); a.x.Float64() != want {
		t.Fatalf("%s as a float is %v, want %v", a.r, a.x.Float64(), want)
	}
	text := a.r.String()
	if places, finite := a.r.FloatPrec(); finite {
		text = a.r.FloatString(places)
	}
	if a.x.String() != text {
		t.Fatalf("%s prints as %s, want %s", a.r, a.x, text)
	}
}

func TestArithmeticAtTheEdges(t *testing.T) {
	all := edges()
	for _, a := range all {
		checkUnary(t, a)
		for _, b := range all {
			checkBinary(t, a, b)
		}
	}
}

// Results can have forms that no text parses to, so they are fed back in.
func TestChainsOfOperations(t *testing.T) {
	all, random := edges(), rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		a := all[random.IntN(len(all))]
		for range 4 {
			switch b := all[random.IntN(len(all))]; random.IntN(4) {
			case 0:
				a = pair{a.x.Mul(b.x), rat().Mul(a.r, b.r)}
			case 1:
				a = pair{a.x.Add(a.x), rat().Add(a.r, a.r)}
			default:
				a = pair{a.x.Sub(b.x), rat().Sub(a.r, b.r)}
			}
			checkUnary(t, a)
			checkBinary(t, a, a)
			checkBinary(t, a, all[random.IntN(len(all))])
		}
	}
}

// Real costs must stay in machine words, which shows as allocating nothing.
func TestOrdinaryNumbersAllocateNothing(t *testing.T) {
	costs := parseAll("0 1 -1 7500. -6739.725 0.001 1e20 -1e20 0.1234567890123456789 1234567890123456789 -9223372036854775808")
	for _, a := range costs {
		for _, b := range costs {
			if far := a.x.Abs().Less(exact.Int(1)) && a.x.Sign() != 0 || b.x.Abs().Less(exact.Int(1)) && b.x.Sign() != 0; far && len(a.r.String())+len(b.r.String()) > 50 {
				continue // their sum has over 37 digits
			}
			if testing.AllocsPerRun(1, func() {
				var sum exact.Sum
				sum.Add(a.x.Add(b.x))
				sum.Sub(exact.Min(a.x, b.x).Mul(exact.Int(-3)).Mul(exact.Int(2)))
				sum.Value()
			}) > 0 {
				t.Errorf("%s with %s allocates", a.x, b.x)
			}
		}
	}
	for _, a := range parseAll("0 7 -6739.725 0.1234567890123456789 1234567890123456789") {
		if testing.AllocsPerRun(1, func() { a.x.Float64() }) > 0 {
			t.Errorf("%s as a float allocates", a.x)
		}
	}
}

// An exact dual's entries share a denominator, and adding them must not allocate for each.
func TestAlignedFractionsAddInPlace(t *testing.T) {
	var xs []exact.Num
	for k := range int64(1000) {
		xs = append(xs, exact.Int(21*k+1).Quo(exact.Int(3+4*(k%2))))
	}
	xs = exact.Align(xs)
	if count := testing.AllocsPerRun(1, func() { exact.Total(exact.Align(xs)) }); count > 20 {
		t.Errorf("adding %d fractions allocates %v times", len(xs), count)
	}
}

func TestDoublingNeverWraps(t *testing.T) {
	for _, start := range []string{"1", "-1", "3", "-3"} {
		a := parse(start)
		for range 200 {
			a = pair{a.x.Add(a.x), rat().Add(a.r, a.r)}
			checkUnary(t, a)
		}
	}
}

func TestExponentsNeverWrap(t *testing.T) {
	for _, exp := range []int16{30000, -30000} {
		x := exact.Decimal(1, exp)
		for range 6 {
			x = x.Mul(x)
		}
		if bits := x.Rat().Num().BitLen() - x.Rat().Denom().BitLen(); math.Abs(float64(bits)-64*float64(exp)*math.Log2(10)) > 2 {
			t.Errorf("(1e%d)^64 has %d bits", exp, bits)
		}
	}
}

func TestFloat64IsTheNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 20000 {
		coefficient, exp := random.Uint64()>>random.IntN(16), int16(random.IntN(26)-22)
		if random.IntN(4) == 0 { // at or just past a tie between two floats
			coefficient, exp = (1<<53+2*random.Uint64N(1000)+1)*1000+random.Uint64N(2), -3
		}
		want, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", coefficient, exp), 64)
		if got := exact.Decimal(coefficient, exp).Float64(); got != want {
			t.Fatalf("%de%d is %v, want %v", coefficient, exp, got, want)
		}
	}
}

func TestSumAndAlign(t *testing.T) {
	all, random := edges(), rand.New(rand.NewPCG(3, 3))
	for range 1000 {
		var sum exact.Sum
		var xs []exact.Num
		want := rat()
		for range random.IntN(8) {
			a := all[random.IntN(len(all))]
			xs = append(xs, a.x)
			sum.Sub(a.x)
			same(t, sum.Value().Neg(), want.Add(want, a.r), "the sum of %v", xs)
		}
		same(t, exact.Total(xs), want, "the total of %v", xs)
		aligned := exact.Align(xs)
		same(t, exact.Total(aligned), want, "the total of %v, aligned", xs)
		for k, x := range xs {
			same(t, aligned[k], x.Rat(), "%s, aligned", x)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12", "7500.": "7500", ".5": "0.5", "+0.10": "0.1", "-0": "0", "010": "10", "1E+3": "1000", "1e-7": "0.0000001", "-9.99e2": "-999",
		"44317/2": "22158.5", "-2/6": "-1/3", "0/7": "0", "9999999999999999999": "9999999999999999999", "99999999999999999999": "99999999999999999999",
		"1e1000": "1" + strings.Repeat("0", 1000), "1e-1000": "0." + strings.Repeat("0", 999) + "1", strings.Repeat("7", 10000): strings.Repeat("7", 10000),
	} {
		if x, err := exact.Parse(text); err != nil || x.String() != want {
			t.Errorf("%.40q gives %.40s, %v; want %.40s", text, x, err, want)
		}
	}
	refused := map[string]string{
		"1/0": "zero", "1e1001": "exponent", "1e-1001": "exponent", "1e999999999999999999999": "exponent", strings.Repeat("7", 10001): "digits",
	}
	for _, text := range strings.Split(`|-|.|e5|1e|1e+|1.2.3|--1|+-1|-+1|0x10|1_000|1,5| 1|NaN|Inf|1/|/2|1/2/3|1.5/2|1/-2|1e1.5|1:|1/2x`, "|") {
		refused[text] = "write an integer"
	}
	for text, phrase := range refused {
		if x, err := exact.Parse(text); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%.40q gives %.40s, %v; want an error with %q", text, x, err, phrase)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"12", "-0.5e-7", "44317/2", "18446744073709551616.1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := exact.Parse(text)
		if err != nil || strings.Contains(text, "/") { // math/big reads 010/3 as octal
			return
		}
		want, ok := rat().SetString(text)
		if !ok {
			t.Fatalf("%q is accepted", text)
		}
		checkUnary(t, pair{x, want})
	})
}

func TestFrom(t *testing.T) {
	convert := func(x exact.Num, err error) string {
		if err != nil {
			return "error"
		}
		return x.String()
	}
	third := big.NewRat(1, 3)
	kept, _ := exact.From(third)
	third.SetInt64(5)
	got := []string{
		convert(exact.From(-3)), convert(exact.From(int32(4))), convert(exact.From(int64(math.MinInt64))), convert(exact.From(uint64(math.MaxUint64))),
		convert(exact.From(0.1)), convert(exact.From(1e21)), convert(exact.From("2/4")), convert(exact.From(exact.Int(-7))), kept.String(),
		convert(exact.From(math.NaN())), convert(exact.From(math.Inf(1))), convert(exact.From((*big.Rat)(nil))),
	}
	if want := "-3 4 -9223372036854775808 18446744073709551615 0.1 1000000000000000000000 0.5 -7 1/3 error error error"; strings.Join(got, " ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, " "), want)
	}
	if xs, err := exact.Slice([]int(nil)); xs != nil || err != nil {
		t.Errorf("a nil slice gives %v, %v", xs, err)
	}
	if xs, err := exact.Slice([]string{"1", "2"}); fmt.Sprint(xs, err) != "[1 2] <nil>" {
		t.Errorf("a slice gives %v, %v", xs, err)
	}
	if _, err := exact.Slice([]string{"1", "x"}); err == nil || !strings.Contains(err.Error(), "index 1") {
		t.Errorf("a bad entry gives %v", err)
	}
}

func TestBrief(t *testing.T) {
	for text, want := range map[string]string{
		"22158.5": "22158.5", "1/3": "1/3", "1234567890123456": "1234567890123456", "12345678901234567": "≈1.23456789012e+16",
		"1e20": "1e+20", "690006297661/60000": "≈11500104.961", "932615.7499999999976": "≈932615.75",
	} {
		if got := parse(text).x.Brief(); got != want {
			t.Errorf("%s in brief is %s, want %s", text, got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	var xs []exact.Num
	if err := json.Unmarshal([]byte(`["2/6", "1.50"]`), &xs); err != nil {
		t.Fatal(err)
	}
	if text, err := json.Marshal(xs); string(text) != `["1/3","1.5"]` || err != nil {
		t.Errorf("got %s, %v", text, err)
	}
	if json.Unmarshal([]byte(`["x"]`), &xs) == nil {
		t.Error("x is accepted")
	}
}
