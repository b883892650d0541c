using Csp.Symbolic.Series;

namespace Csp.Symbolic.Fenichel;

/// <summary>
/// The fast fibers to first order in u = z − h(y), from the invariance equation linearised about the slow manifold.
/// There y′ = f + J^y u and u′ = R u, with J = D_z g. The base point y + W u must follow the flow f.
/// </summary>
internal sealed class FiberSeries
{
    public FiberSeries(ManifoldSeries manifold)
    {
        var (system, Dh) = (manifold.System, manifold.Dh);
        var (field, m, n) = (system.Field, system.Y.Count, system.Z.Count);
        Dg = manifold.Along.Of(system.Dg);
        var (Jy, Jz, Df) = (Dg.Block(..m, m..), Dg.Block(m.., m..), manifold.F.Gradient(system.Critical.Along));

        R = Jz - (Dh * Jy);

        // W R = Df W − J^y − dW/dt, and each term on the right that holds W is O(eps).
        W = SeriesMatrix.Recursive(field, m, n, W =>
        {
            var known = (Df * W) - Jy - manifold.Rate(W) - (W * R.Tail());
            return k => known.At(k) * system.Critical.InverseFastJacobian;
        });

        var alongY = SeriesMatrix.Identity(field, m) - (W * Dh);
        Normals = alongY.Beside(W);
        Tangents = (-W).Above(SeriesMatrix.Identity(field, n) - (Dh * W));
        Slopes = alongY.Solve(-W);
    }

    /// <summary>The Jacobian on the slow manifold.</summary>
    public SeriesMatrix Dg { get; }

    /// <summary>The fast rate matrix.</summary>
    public SeriesMatrix R { get; }

    public SeriesMatrix W { get; }

    /// <summary>B^{f⊥}: rows that annihilate the fiber and give the identity on the manifold's tangents (I; Dh).</summary>
    public SeriesMatrix Normals { get; }

    /// <summary>A_f: columns that span the fiber, scaled so that u changes by the identity.</summary>
    public SeriesMatrix Tangents { get; }

    /// <summary>dy/dz along the fiber. It exists in standard form.</summary>
    public SeriesMatrix Slopes { get; }
}
