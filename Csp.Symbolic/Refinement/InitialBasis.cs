using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Models;
using Csp.Symbolic.Series;

namespace Csp.Symbolic.Refinement;

/// <summary>
/// The constant basis A of equation 3.22 and its inverse B, 3.23, with the variant that refines them.
/// </summary>
internal sealed record InitialBasis<T>(Matrix<T> A, Matrix<T> B, int FastCount, CspVariant Variant)
{
    public InitialBasis<TOther> Map<TOther>(IRing<TOther> ring, Func<T, TOther> convert) =>
        new(A.Map(ring, convert), B.Map(ring, convert), FastCount, Variant);

    public CspBasis<T> In(Frame<T> frame)
    {
        var n = FastCount;
        var a = SeriesMatrix.Constant(A);
        var b = SeriesMatrix.Constant(B);
        return new(frame, Variant, a.Block(.., ..n), a.Block(.., n..), b.Block(..n, ..), b.Block(n.., ..));
    }
}

/// <summary>Reads and checks the initial basis.</summary>
internal static class InitialBasis
{
    /// <param name="model">A model in standard form.</param>
    /// <param name="options">The basis, if it is not the usual one, and the variant.</param>
    /// <param name="ring">The kind of coefficient.</param>
    /// <param name="read">Reads one entry.</param>
    /// <param name="isSingular">Whether a matrix has no inverse.</param>
    public static InitialBasis<T> Of<T>(
        Model model,
        CspOptions options,
        IRing<T> ring,
        Func<string, T> read,
        Func<Matrix<T>, bool> isSingular
    )
    {
        var m = model.Slow.Count;
        var n = model.Fast.Count;
        if (options.Basis is null)
        {
            var swap = new Matrix<T>(ring, m + n, m + n, (i, j) => j == (i + n) % (m + n) ? ring.One : ring.Zero);
            return new(swap, swap.Transpose(), n, options.Variant);
        }

        var rows = Entries(options.Basis, m + n);
        RequireConstant(rows.SelectMany(row => row).Select(model.ParseFormula));
        var basis = new Matrix<T>(ring, m + n, m + n, (i, j) => read(rows[i][j]));
        if (!basis.RowRange(0, m).ColumnRange(0, n).IsZero)
        {
            var columns = n == 1 ? "column" : $"{n} columns";
            throw new ModelException(
                null,
                "the fast vectors of the initial basis must have no slow components: "
                    + $"its first {columns} must be zero in the rows of the slow variables"
            );
        }

        if (isSingular(basis))
        {
            throw new ModelException(null, "the initial basis is singular");
        }

        return new(basis, ring.Factor(basis).Solve(Matrix.Identity(ring, m + n)), n, options.Variant);
    }

    public static InitialBasis<Fraction> Of(Model model, CspOptions options, FastSlowSystem system) =>
        Of(model, options, system.Field, system.Source.Parse, system.Critical.IsSingularMatrix);

    public static InitialBasis<Node> Of(Model model, CspOptions options, CompactSystem system) =>
        Of(model, options, system.Graph, system.Parse, system.IsSingularMatrix);

    private static string[][] Entries(string text, int size)
    {
        var lines = text.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var rows = Array.ConvertAll(lines, line => line.Split(','));
        if (rows.Length != size || rows.Any(row => row.Length != size))
        {
            throw new ModelException(
                null,
                $"the basis must have {size} rows of {size} entries",
                "Put commas between entries and semicolons between rows, as in '0, 1; 1, 0'."
            );
        }

        return rows;
    }

    private static void RequireConstant(IEnumerable<Formula> entries)
    {
        foreach (var (name, role) in entries.SelectMany(entry => entry.Symbols))
        {
            if (role is not (SymbolRole.Parameter or SymbolRole.Pi))
            {
                throw new ModelException(null, $"the initial basis must be constant, but it contains {name}");
            }
        }
    }
}
