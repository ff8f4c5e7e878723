package bsm

import "math"

const (
	maxOrder  = 3
	termCount = 84 // monomials of degree 0 to 3 in six variables
)

// A jet is a Taylor polynomial of the third order in steps of the six
// parameters. Arithmetic on jets carries all 83 derivatives along exactly.
type jet [termCount]float64

// A monomial is one term of a jet.
type monomial struct {
	powers    [paramCount]uint8
	degree    int
	factorial float64 // turns the term's coefficient into its derivative
}

// monomials are in order of degree, so 1+p is the first-order term of p.
// products[i][j] is the index of monomial i times monomial j, for as many j as
// keep the degree within maxOrder.
var monomials, products = tabulateMonomials()

func tabulateMonomials() (terms [termCount]monomial, products [termCount][]uint8) {
	// Two bits hold each power, so multiplying monomials adds their keys.
	var keys [termCount]uint16
	var indexOf [1 << (2 * paramCount)]uint8
	terms[0].factorial = 1
	count := 1
	for i := 0; terms[i].degree < maxOrder; i++ {
		for p := range paramCount {
			key := keys[i] + 1<<(2*p)
			if indexOf[key] != 0 {
				continue
			}
			term := terms[i]
			term.degree++
			term.powers[p]++
			term.factorial *= float64(term.powers[p])
			terms[count], keys[count], indexOf[key] = term, key, uint8(count)
			count++
		}
	}
	all := make([]uint8, 0, 512)
	for i := range terms {
		start := len(all)
		for j := 0; j < termCount && terms[i].degree+terms[j].degree <= maxOrder; j++ {
			all = append(all, indexOf[keys[i]+keys[j]])
		}
		products[i] = all[start:]
	}
	return terms, products
}

// variable is the jet of parameter p at x, measured in steps of the given size.
func variable(p Param, x, step float64) (a jet) {
	a[0], a[1+p] = x, step
	return a
}

func (a jet) value() float64 { return a[0] }

func (a jet) withValue(x float64) jet {
	a[0] = x
	return a
}

func (a jet) scale(factor float64) jet {
	for i := range a {
		a[i] *= factor
	}
	return a
}

// plus returns a + factor·b.
func (a jet) plus(factor float64, b jet) jet {
	for i := range a {
		a[i] += factor * b[i]
	}
	return a
}

func (a jet) mul(b jet) (product jet) {
	product.addProduct(&a, &b)
	return product
}

func (a *jet) addProduct(left, right *jet) {
	for i := range left {
		if x := left[i]; x != 0 {
			for j, k := range products[i] {
				a[k] += x * right[j]
			}
		}
	}
}

func (a jet) div(b jet) jet { return a.mul(relativePower(b, -1)).scale(1 / b[0]) }

func (a jet) sqrt() jet { return relativePower(a, 0.5).scale(math.Sqrt(a[0])) }

// compose applies the function whose expansion about a's value is f.
func (a jet) compose(f expansion) (result jet) {
	if f[1] != 0 || f[2] != 0 || f[3] != 0 {
		a[0] = 0
		var square, cube jet
		square.addProduct(&a, &a)
		cube.addProduct(&square, &a)
		for i := range result {
			result[i] = f[1]*a[i] + f[2]*square[i] + f[3]*cube[i]
		}
	}
	result[0] = f[0]
	return result
}
