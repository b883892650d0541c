using System.Numerics;
using CsCheck;
using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Algebra;

public class SumOfProductsTests
{
    private static Gen<List<ProductTerm>> Sums(int bits) =>
        Gen.OneOf(
            Sums(Polynomials.Random(1, 40, 30, bits)),
            Sums(Polynomials.Random(4, 12, 25, bits)),
            Sums(Polynomials.Random(12, 1, 20, bits)),
            Sums(
                Polynomials.From(
                    Gen.Int[0, 6].Array[2].Select(e => new[] { e[0], 0, e[1], 24 - (2 * e[0]) - e[1], 3, 150 + e[0] }),
                    25,
                    bits
                )
            )
        );

    private static Gen<List<ProductTerm>> Sums(Gen<Polynomial> operand) =>
        Gen.Select(operand, operand, (a, b) => new ProductTerm(a, b)).List[1, 4];

    private static Polynomial Blocked(List<ProductTerm> products) =>
        DenseProducts.Plan(products, SumOfProducts.DegreeBounds(products)).Sum();

    private static Polynomial Evaluated(List<ProductTerm> products) =>
        DenseProducts.Plan(products, SumOfProducts.DegreeBounds(products)).Evaluated.Sum();

    [Test]
    public void MergingAgreesWithTheNaiveSum([Values(8, 100)] int bits) =>
        Sums(bits)
            .ForAll(
                sum => Polynomials.AssertIsSumOf(MergedProducts.Sum(sum, SumOfProducts.DegreeBounds(sum)), sum),
                30
            );

    [Test]
    public void HashingAgreesWithTheNaiveSum([Values(8, 100)] int bits) =>
        Sums(bits)
            .ForAll(
                sum => Polynomials.AssertIsSumOf(HashedProducts.Sum(sum, SumOfProducts.DegreeBounds(sum)), sum),
                30
            );

    [Test]
    public void HashingInPartsAgreesWithTheNaiveSum() =>
        Sums(Polynomials.Random(20, 2, 220, 40))
            .ForAll(sum => Polynomials.AssertIsSumOf(HashedProducts.Sum(sum, SumOfProducts.DegreeBounds(sum)), sum), 4);

    [Test]
    public void BlocksAgreeWithTheNaiveSum([Values(2, 29, 31, 45, 50, 60, 63, 64, 105, 700)] int bits) =>
        Sums(bits).ForAll(sum => Polynomials.AssertIsSumOf(Blocked(sum), sum), 30);

    [Test]
    public void EvaluationAgreesWithBlocks(
        [Values(70, 300)] int bits,
        [Values(-1, 1)] int slope,
        [Values(0, 1)] int shear
    )
    {
        // A grading ties the last two variables, and with the shear the rows run along the last. None starts at zero.
        var exponents = Gen.Select(Gen.Int[3, 40], Gen.Int[2, 25], (x, y) =>
            new[] { x, (shear * x) + 30 + (slope * y), ((1 - shear) * x) + y }
        );
        var operand = Gen.Select(exponents, Polynomials.Integers(bits)).Array[450, 600].Select(Polynomial.FromTerms);
        Sums(operand).ForAll(sum => Assert.That(Evaluated(sum), Is.EqualTo(Blocked(sum))), 4);
    }

    [Test]
    public void KeptValuesServeHigherDegreesAndMorePrimes()
    {
        var a = (Polynomial.Variable(0).Scale(1000) - Polynomial.Variable(1) + Polynomial.One).Pow(25);
        var wider = a.Scale(BigInteger.One << 400).Shift(0, 90) + a;
        Polynomials.AssertIsSumOf(Evaluated([new(a, a)]), [new(a, a)]);
        Polynomials.AssertIsSumOf(Evaluated([new(a, wider)]), [new(a, wider)]);
        Assert.That(Evaluated([new(a, a), new(a, -a)]).IsZero);
    }

    [Test]
    public void ValuesAreFoldedBeforeTheyOverflow()
    {
        // At the point 0 every place of a row has the largest residue there is modulo the first prime.
        var prime = PrimeGroup.At(0).Primes[0];
        Integer largest = (new BigInteger(prime) << 70) + (prime / 2);
        var a = Polynomial.FromTerms(Enumerable.Range(0, 20).Select(i => (new[] { i / 10, i % 10 }, largest)));
        Assert.That(Evaluated([.. Enumerable.Repeat(new ProductTerm(a, a), 700)]), Is.EqualTo((a * a).Scale(700)));
    }

    [Test]
    public void TwoWordsAreExactWhereHugeProductsCancel()
    {
        // The floating-point half loses all of the small product, and the other half wraps around many times.
        var x = Polynomial.Variable(0);
        var a = x.Scale((1L << 53) + 1) + Polynomial.One;
        var b = x.Scale((1L << 53) - 1) - Polynomial.One;
        List<ProductTerm> sum = [new(a, b), new(x, x), new(-a, b), new(a, a)];
        Assert.That(DoubleWordAccumulator.IsExactFor(109, 7));
        Polynomials.AssertIsSumOf(Blocked(sum), sum);
    }

    [Test]
    public void StepsThatPackAlikeAreToldApart()
    {
        // In fields of eight bits the step (1, -200) packs as (0, 56) does.
        var line = Enumerable.Range(1, 250).Select(i => new[] { i, 1, 0 });
        int[][] ends =
        [
            [0, 1, 0],
            [0, 0, 200],
            [0, 0, 144],
        ];
        var a = Polynomial.FromTerms(line.Concat(ends).Select(exponents => (exponents, Integer.One)));
        Assert.That(a.Profile.Directions, Has.Count.EqualTo(3));
    }

    [Test]
    public void EveryCellHoldsTheLargestSumThatItsBoundAllows([Values(-1, 1)] int sign)
    {
        // Equal coefficients make Cauchy-Schwarz sharp in the middle term.
        for (var bits = 24; bits < 330; bits++)
        {
            Integer largest = (BigInteger.One << bits) - 1;
            var a = Polynomial.FromTerms(Enumerable.Range(0, 4 + (bits % 5)).Select(i => (new[] { i }, largest)));
            Polynomials.AssertIsSumOf(Blocked([new(a, a.Scale(sign))]), [new(a, a.Scale(sign))]);
        }
    }

    [Test]
    public void ResiduesAreFoldedBeforeTheyOverflow()
    {
        // This coefficient has the largest residue there is modulo the first prime.
        var prime = PrimeGroup.At(0).Primes[0];
        var a = Polynomial.Variable(0).Scale((new BigInteger(prime) << 70) + (prime / 2)) + Polynomial.One;
        Assert.That(Blocked([.. Enumerable.Repeat(new ProductTerm(a, a), 5000)]), Is.EqualTo((a * a).Scale(5000)));
    }

    [Test]
    public void GradingsWithHeavyWeightsAreDroppedSafely() =>
        Sums(Polynomials.Random(5, 60, 4, 8))
            .ForAll(sum => Polynomials.AssertIsSumOf(Blocked(sum[..1]), sum[..1]), 200);

    [Test]
    public void TheNumberOfThreadsDoesNotShow()
    {
        var a = (
            Polynomial.Variable(0) + Polynomial.Variable(1) - Polynomial.Variable(2).Scale(1000) + Polynomial.One
        ).Pow(16);
        Polynomial Square(int threads)
        {
            using var work = Work.Begin(threads, default);
            Thread.Sleep(2 * Crew.TimeAlone);
            return a * a;
        }

        Assert.That(Square(4), Is.EqualTo(Square(1)).And.EqualTo(HashedProducts.Sum([new(a, a)], [32, 32, 32])));
    }
}
