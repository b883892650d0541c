using Csp.Symbolic.Algebra;
using Csp.Symbolic.Models;
using Csp.Symbolic.Series;

namespace Csp.Symbolic.Fenichel;

/// <summary>
/// The slow manifold z = h(y, eps) in fractions, from the invariance equation g^z(y, h) = Dh·g^y(y, h), with g the
/// vector field in fast time. Its order k is R₀ h_k + (terms in h₀ … h_(k−1)) = 0, where R₀ is the fast Jacobian.
/// </summary>
internal sealed class ManifoldSeries : IManifoldSeries<Fraction>
{
    private readonly ImplicitSeries solution;
    private readonly Func<int, Fraction>[] Gz;

    public ManifoldSeries(FastSlowSystem system)
    {
        System = system;
        solution = new(system.Eps, system.Z, system.Critical.H0, NextOrder);

        // It vanishes at eps = 0, by the definition of the critical manifold.
        F = OnManifold.Of(system.G.RowRange(0, system.Y.Count), lowest: 1);
        Gz = [.. system.G.RowRange(system.Y.Count, system.Z.Count).Entries.Select(OnManifold.OrdersOf)];
        Dh = H.Gradient(system.Critical.Partials);
    }

    public FastSlowSystem System { get; }

    public SeriesMatrix<Fraction> H => solution.Value;

    public SeriesMatrix<Fraction> Dh { get; }

    /// <summary>The flow on the manifold in fast time: y′ = f(y, eps) = g^y(y, h), which is O(eps).</summary>
    public SeriesMatrix<Fraction> F { get; }

    public SeriesMatrix<Fraction> Df => field ??= F.Gradient(System.Critical.Partials);

    public SeriesMatrix<Fraction> Dg => field ??= OnManifold.Of(System.Dg);

    public ISolver<Fraction> FastJacobian => System.Critical.FastSolver;

    /// <summary>Evaluates field elements at z = h.</summary>
    public Composition OnManifold => solution.Composition;

    public SeriesMatrix<Fraction> Rate(SeriesMatrix<Fraction> matrix) => matrix.Rate(System.Critical.Partials, F);

    /// <summary>h_k = R₀⁻¹ (Dh·f − g^z)_k, with h_k taken as zero on the right.</summary>
    private Matrix<Fraction> NextOrder(int k)
    {
        var field = System.Field;
        var one = PowerSeries.Constant(field.One);
        PowerSeries<Fraction> OrderOfGz(int i) => new(field, Gz[i], lowest: k, highest: k);
        Fraction Defect(int i) => PowerSeries.Convolve(field, [.. Dh.Products(i, F, 0), new(OrderOfGz(i), one, -1)], k);
        return FastJacobian.Solve(new(field, Gz.Length, 1, (i, _) => Defect(i)));
    }
}
