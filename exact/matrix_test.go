package exact_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/exact"
)

// checkMatrix holds every method of a matrix against math/big.
func checkMatrix(t *testing.T, rows [][]pair, limits []pair) {
	t.Helper()
	m, divisor := exact.NewMatrix(len(rows), len(limits)), rat()
	for i, row := range rows {
		for j, entry := range row {
			m.Set(i, j, entry.x)
			divisor = gcd(divisor, entry.r)
		}
	}
	same(t, m.GCD(), divisor, "the GCD of %v", rows)
	var xs []exact.Num
	for _, limit := range limits {
		xs = append(xs, limit.x)
	}
	sieve := m.Sieve(xs)
	for i, row := range rows {
		var below []int
		excess := rat()
		for j, entry := range row {
			if same(t, m.At(i, j), entry.r, "the entry at %d, %d", i, j); entry.r.Cmp(limits[j].r) < 0 {
				below = append(below, j)
				excess.Add(excess, rat().Sub(limits[j].r, entry.r))
			}
		}
		if got := sieve.Below(i, []int{7}); !slices.Equal(got, below) {
			t.Fatalf("of %v, those below %v are %v, want %v", row, xs, got, below)
		}
		same(t, sieve.Excess(i, nil), excess, "the excess of %v over %v", xs, row)
	}
}

func parseAll(text string) (all []pair) {
	for _, word := range strings.Fields(text) {
		all = append(all, parse(word))
	}
	return all
}

func TestEachEntryAgainstEachLimit(t *testing.T) {
	all := edges()
	for _, entry := range all {
		for _, limit := range all {
			checkMatrix(t, [][]pair{{entry}}, []pair{limit})
		}
	}
}

func TestRandomMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	whole := parseAll("0 1 2 3 6 12 18 30 1000 4611686018427387904 9223372036854775806 9223372036854775807")
	short := parseAll("-1 0 1 2 2.5 2.999 3 3.001 6343/3 1e3 12.00 4611686018427387904 2305843009213693952 1537228672809129301 1e-18 1e-19 0.000000000000000009")
	pools := [][]pair{edges(), whole, short, whole[:8], short[:8], whole[9:]}
	for range 4000 {
		n := 1 + random.IntN(5)
		draw := func(pool []pair) []pair {
			row := make([]pair, n)
			for j := range row {
				row[j] = pool[random.IntN(len(pool))]
			}
			return row
		}
		pool := pools[random.IntN(len(pools))]
		checkMatrix(t, [][]pair{draw(pool), draw(pool), draw(pool)}, draw(pools[random.IntN(len(pools))]))
	}
}

func TestMoreFormsThanFit(t *testing.T) {
	var row, limits []pair
	for k := range 300 {
		row, limits = append(row, parse("3e-"+strconv.Itoa(k))), append(limits, parse(fmt.Sprintf("%de-%d", 2+k%3, k)))
	}
	checkMatrix(t, [][]pair{row}, limits)
}

// A matrix may allocate for each row and for each column. Two matrices with the same
// rows + columns then allocate alike, however much they differ in rows × columns. The
// costs of a row and of a column differ, so each shape is measured both ways round.
func TestALargeMatrixAllocatesNothingForEachEntry(t *testing.T) {
	for _, text := range []string{"1 20 300 7", "7500. 6739.725 1e20 -0.001 0.1234567890123456789 18446744073709551615"} {
		entries := parseAll(text)
		allocations := func(rows, cols int) float64 {
			m := exact.NewMatrix(rows, cols)
			limits := slices.Repeat([]exact.Num{exact.Decimal(70005, -1)}, cols)
			buf := make([]int, cols)
			return testing.AllocsPerRun(1, func() {
				for k := range rows * cols {
					m.Set(k/cols, k%cols, entries[k%len(entries)].x)
				}
				m.GCD()
				sieve := m.Sieve(limits)
				for i := range rows {
					sieve.Excess(i, buf)
				}
			})
		}
		const short, long, middle = 12, 588, 300 // 12 + 588 = 300 + 300
		const moreEntries = middle*middle - short*long
		thin := (allocations(short, long) + allocations(long, short)) / 2
		square := allocations(middle, middle)
		// One allocation for each hundred entries is far below one for each, and above noise.
		if square-thin > moreEntries/100 {
			t.Errorf("%s: %d more entries take %v more allocations", text, moreEntries, square-thin)
		}
	}
}

func TestThirdsAreSievedAsWords(t *testing.T) {
	m, buf := exact.NewMatrix(1, 1000), make([]int, 1000)
	for j := range 1000 {
		m.Set(0, j, exact.Int(int64(j)).Quo(exact.Int(3)))
	}
	sieve := m.Sieve(slices.Repeat([]exact.Num{exact.Int(200)}, 1000))
	if count := testing.AllocsPerRun(1, func() { sieve.Excess(0, buf) }); count > 100 || sieve.Excess(0, buf).String() != "60100" {
		t.Errorf("the excess is %s, after %v allocations", sieve.Excess(0, buf), count)
	}
}

func TestMatrixOf(t *testing.T) {
	m, err := exact.MatrixOf([][]int{{1, 2, 3}, {4, 5, 6}})
	if rows, cols := m.Size(); err != nil || rows != 2 || cols != 3 || m.At(1, 0).String() != "4" {
		t.Errorf("got %d×%d, %v", rows, cols, err)
	}
	m, err = exact.MatrixOf([][]int{})
	if rows, cols := m.Size(); err != nil || rows != 0 || cols != 0 {
		t.Errorf("no rows give %d×%d, %v", rows, cols, err)
	}
	for _, rows := range [][][]string{{{"1"}, {"1", "2"}}, {{"1"}, {"x"}}} {
		if _, err := exact.MatrixOf(rows); err == nil || !strings.Contains(err.Error(), "row at index 1") {
			t.Errorf("%v gives %v", rows, err)
		}
	}
}

func TestAColumnOutOfRangePanics(t *testing.T) {
	for _, j := range []int{-1, 2} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("column %d of 2 reads another row", j)
				}
			}()
			exact.NewMatrix(3, 2).At(1, j)
		}()
	}
}

// Past a few forms, the matrix finds a form in another way.
func TestMatrixWithManyFormsKeepsEachEntry(t *testing.T) {
	var want []*big.Rat
	for range 2 { // the second round meets forms that the matrix has
		for k := range int64(40) {
			tenth := new(big.Int).Exp(big.NewInt(10), big.NewInt(k), nil)
			want = append(want, new(big.Rat).SetFrac(big.NewInt(7), tenth), big.NewRat(1, 3*(k+1)), big.NewRat(k, 1))
		}
	}
	m, err := exact.MatrixOf([][]*big.Rat{want})
	if err != nil {
		t.Fatal(err)
	}
	for j, x := range want {
		if got := m.At(0, j); got.Rat().Cmp(x) != 0 {
			t.Errorf("entry %d is %s, want %s", j, got, x)
		}
	}
}

func TestAtRefusesAnInfiniteEntry(t *testing.T) {
	m := exact.NewMatrix(1, 1)
	if got := m.Infinities(0); got != 0 {
		t.Errorf("a new matrix has %d infinite entries", got)
	}
	m.SetInfinite(0, 0)
	defer func() {
		if recover() == nil {
			t.Error("At gave a number for an infinite entry")
		}
	}()
	m.At(0, 0)
}
