using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>
/// A checked system x′ = g(x, eps) in fast time, with x = (y, z) and a normally non-degenerate critical manifold z = h₀(y).
/// In standard form y are the slow variables; otherwise they are the variables that the manifold is a graph over.
/// </summary>
internal sealed class FastSlowSystem(VectorField source, Chart chart, CriticalManifold critical, bool isGraph)
{
    public VectorField Source { get; } = source;

    public Field Field => Source.Field;

    public Symbol Eps => Source.Eps;

    public Chart Chart { get; } = chart;

    public IReadOnlyList<Symbol> Y => Chart.Y;

    public IReadOnlyList<Symbol> Z => Chart.Z;

    /// <summary>y, then z.</summary>
    public IReadOnlyList<Symbol> X => Chart.X;

    /// <summary>Whether y was named by <c>over</c> or chosen by the engine, rather than being the slow variables.</summary>
    public bool IsGraph { get; } = isGraph;

    /// <summary>Whether y′ vanishes at eps = 0.</summary>
    public bool IsStandard => Chart.IsStandard;

    public CriticalManifold Critical { get; } = critical;

    /// <summary>The vector field, as a column.</summary>
    public Matrix G => field ??= Matrix.Column(Field, [.. X.Select(Source.Rate)]);

    /// <summary>∂/∂x at a general point.</summary>
    public IReadOnlyList<Derivation> Partials => Chart.Partials;

    /// <summary>The Jacobian at a general point.</summary>
    public Matrix Dg => field ??= Matrix.Jacobian(Field, G.Entries, Partials);
}

/// <summary>A split of the variables into those that the manifold is a graph over and those that are solved for.</summary>
internal sealed class Chart(VectorField source, IReadOnlyList<Symbol> y, IReadOnlyList<Symbol> z)
{
    public IReadOnlyList<Symbol> Y { get; } = y;

    public IReadOnlyList<Symbol> Z { get; } = z;

    public IReadOnlyList<Symbol> X { get; } = [.. y, .. z];

    public bool IsStandard { get; } = y.All(variable => source.LeadingRate(variable).IsZero);

    public IReadOnlyList<Derivation> Partials { get; } = [.. y.Concat(z).Select(Derivation.By)];
}
