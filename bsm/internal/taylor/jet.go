package taylor

import "math"

// The shape of a jet.
const (
	Variables = 6
	MaxOrder  = 3
	TermCount = 84 // monomials of degree 0 to 3 in six variables
)

// A Jet is a Taylor polynomial of the third order in steps of the six
// parameters. Arithmetic on jets carries all 83 derivatives along exactly.
type Jet [TermCount]float64

// A Monomial is one term of a jet.
type Monomial struct {
	Powers    [Variables]uint8
	Degree    int
	Factorial float64 // turns the term's coefficient into its derivative
}

// Monomials are in order of degree, so 1+p is the first-order term of p.
// Products[i][j] is the index of monomial i times monomial j, for as many j as
// keep the degree within MaxOrder.
var Monomials, Products = tabulateMonomials()

func tabulateMonomials() (terms [TermCount]Monomial, table [TermCount][]uint8) {
	// Two bits hold each power, so multiplying monomials adds their keys.
	var keys [TermCount]uint16
	var indexOf [1 << (2 * Variables)]uint8
	terms[0].Factorial = 1
	count := 1
	for i := 0; terms[i].Degree < MaxOrder; i++ {
		for p := range Variables {
			key := keys[i] + 1<<(2*p)
			if indexOf[key] != 0 {
				continue
			}
			term := terms[i]
			term.Degree++
			term.Powers[p]++
			term.Factorial *= float64(term.Powers[p])
			terms[count], keys[count], indexOf[key] = term, key, uint8(count)
			count++
		}
	}
	all := make([]uint8, 0, 512)
	for i := range terms {
		start := len(all)
		for j := 0; j < TermCount && terms[i].Degree+terms[j].Degree <= MaxOrder; j++ {
			all = append(all, indexOf[keys[i]+keys[j]])
		}
		table[i] = all[start:]
	}
	return terms, table
}

// Variable is the jet of parameter p at x, measured in steps of the given size.
func Variable(p int, x, step float64) (a Jet) {
	a[0], a[1+p] = x, step
	return a
}

func (a Jet) Value() float64 { return a[0] }

func (a Jet) WithValue(x float64) Jet {
	a[0] = x
	return a
}

func (a Jet) Scale(factor float64) Jet {
	for i := range a {
		a[i] *= factor
	}
	return a
}

// Plus returns a + factor·b.
func (a Jet) Plus(factor float64, b Jet) Jet {
	for i := range a {
		a[i] += factor * b[i]
	}
	return a
}

func (a Jet) Mul(b Jet) (product Jet) {
	product.addProduct(&a, &b)
	return product
}

func (a *Jet) addProduct(left, right *Jet) {
	for i := range left {
		if x := left[i]; x != 0 {
			for j, k := range Products[i] {
				a[k] += x * right[j]
			}
		}
	}
}

func (a Jet) Div(b Jet) Jet { return a.Mul(relativePower(b, -1)).Scale(1 / b[0]) }

func (a Jet) Sqrt() Jet { return relativePower(a, 0.5).Scale(math.Sqrt(a[0])) }

// Compose applies the function whose expansion about a's value is f.
func (a Jet) Compose(f Expansion) (result Jet) {
	if f[1] != 0 || f[2] != 0 || f[3] != 0 {
		a[0] = 0
		var square, cube Jet
		square.addProduct(&a, &a)
		cube.addProduct(&square, &a)
		for i := range result {
			result[i] = f[1]*a[i] + f[2]*square[i] + f[3]*cube[i]
		}
	}
	result[0] = f[0]
	return result
}

// TermOf is the index of the monomial with these factors.
func TermOf[V ~uint8](by ...V) uint8 {
	var term uint8
	for _, p := range by {
		term = Products[term][1+p]
	}
	return term
}
