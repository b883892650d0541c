using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>
/// Confirms that an element is not zero. The field takes kernels and implicit roots as independent, so an element that is not zero there
/// may still be the zero function. This evaluates it in high precision at fixed pseudo-random points that satisfy the assumptions.
/// </summary>
/// <param name="source">The model.</param>
/// <param name="equations">What vanishes on an implicit manifold, one for each unknown.</param>
/// <param name="unknowns">The variables that those equations determine.</param>
internal sealed class SamplePoints(VectorField source, IReadOnlyList<Fraction> equations, IReadOnlyList<Symbol> unknowns)
{
    private const int PointsThatAgree = 6;
    private const int NewtonSteps = 60;

    private readonly int attempts = unknowns.Count == 0 ? 400 : 60;
    private readonly List<RealPoint?> points = [];
    private Matrix? jacobian;

    /// <summary>Whether it is exactly zero, or vanishes at every point where it can be evaluated and there is such a point.</summary>
    public bool Vanishes(Fraction f)
    {
        if (f.IsZero || f.Numerator.Variables.All(v => source.Field.Generators[v] is Symbol symbol && !unknowns.Contains(symbol)))
        {
            return f.IsZero;
        }

        return Sample(point => point.Vanishes(f), isEnough: vanishes => !vanishes) is [.., true];
    }

    /// <summary>The first rows of a matrix that are linearly independent at a generic point.</summary>
    public List<int> IndependentRows(Matrix matrix) =>
        Sample(point => RealMatrix.Eliminate(RealMatrix.At(point, matrix), matrix.Columns), isEnough: _ => true).FirstOrDefault() ?? [];

    private List<T> Sample<T>(Func<RealPoint, T> measure, Func<T, bool> isEnough)
    {
        var results = new List<T>();
        lock (points)
        {
            for (var attempt = 0; attempt < attempts && results.Count < PointsThatAgree && !(results is [.., var last] && isEnough(last)); attempt++)
            {
                Work.ThrowIfCancelled();
                try
                {
                    if (attempt == points.Count)
                    {
                        points.Add(null);
                        points[attempt] = Find(attempt);
                    }

                    if (points[attempt] is { } point)
                    {
                        results.Add(measure(point));
                    }
                }
                catch (ArithmeticException)
                {
                    // This point is outside the domain of some function.
                }
            }
        }

        return results;
    }

    /// <summary>Every other attempt allows both signs and more sizes, so that sqrt(x²) − x is not mistaken for zero.</summary>
    private Real Guess(Generator generator, int attempt)
    {
        var bits = unchecked((ulong)((attempt * 100_003L) + generator.Index + 1) * 0x9E3779B97F4A7C15);
        bits = unchecked((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9);
        bits ^= bits >> 29;
        var random = new Rational((long)(bits >> 44) + (1 << 17), 1 << 20);
        if (attempt % 4 == 0 && generator is Symbol symbol && source.Values.GetValueOrDefault(symbol)?.AsRational() is { IsZero: false } given)
        {
            return Real.From(given * (1 + (random / 64)));
        }

        return Real.From(attempt % 2 == 0 ? random * 2 : random * new Rational((bits & 1) == 0 ? 1 : -1, 8) * (1L << (int)((bits >> 1) % 11)));
    }

    private RealPoint? Find(int attempt)
    {
        var values = unknowns.ToDictionary(unknown => (Generator)unknown, unknown => Guess(unknown, attempt));
        jacobian ??= Matrix.Jacobian(source.Field, equations, [.. unknowns.Select(Derivation.By)]);
        for (var step = 0; step < NewtonSteps; step++)
        {
            var point = new RealPoint(generator => values.TryGetValue(generator, out var value) ? value : Guess(generator, attempt));
            if (equations.All(point.Vanishes))
            {
                return source.Field.Assumptions.Stated.All(known => known.Value.IsZero || point.Of(known.Value).Sign > 0) ? point : null;
            }

            var change = RealMatrix.Solve(RealMatrix.At(point, jacobian), [.. equations.Select(point.Of)]);
            for (var i = 0; i < change.Length; i++)
            {
                // A long step is shortened, or exponentials would throw the iteration far off.
                var excess = change[i].Magnitude - Math.Max(0, values[unknowns[i]].Magnitude);
                values[unknowns[i]] -= excess > 0 ? change[i] / Real.From(2.0).Pow((int)Math.Min(excess, 10_000)) : change[i];
            }
        }

        return null;
    }
}
