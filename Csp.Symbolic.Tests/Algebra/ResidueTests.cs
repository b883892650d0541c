using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Algebra;

public class ResidueTests
{
    [Test]
    public void ResiduesAreCentred() =>
        Polynomials
            .Integers(400)
            .ForAll(value =>
            {
                var group = PrimeGroup.At(1);
                Assert.That(
                    group.Reduce(new Coefficients(new[] { value })),
                    Is.EqualTo(group.Primes.Select(p => (value + (p / 2)).Mod(p) - (p / 2)))
                );
            });

    [Test]
    public void AnIntegerIsRecoveredFromAnyValuesCongruentToIt([Values(1, 212, 213, 427, 2000)] int bits) =>
        Polynomials
            .Integers(bits)
            .ForAll(value =>
            {
                var system = ResidueSystem.Holding(bits);
                var primes = Enumerable.Range(0, system.Groups).SelectMany(group => PrimeGroup.At(group).Primes);
                long[] residues =
                [
                    .. primes.Select((p, i) => value.Mod(p) + ((i % 3) - 1) * (long.MaxValue / p - 1) * p),
                    0,
                ];
                Assert.That(system.Recover(residues, new ulong[system.Words]), Is.EqualTo(value));
            });
}
