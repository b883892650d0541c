using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Series;

/// <summary>
/// Series z(eps) that an equation defines order by order. The equation's order k is linear in z_k, so it is evaluated with z_k = 0,
/// and what is left over gives z_k.
/// </summary>
internal sealed class ImplicitSeries
{
    private readonly List<Matrix> orders;
    private readonly Func<int, Matrix> correction;
    private bool isProvisional;

    /// <param name="eps">The small parameter.</param>
    /// <param name="unknowns">The symbols that the series stand for.</param>
    /// <param name="leading">Their values at eps = 0, as a column.</param>
    /// <param name="correction">
    /// Gives z_k. It sees z_k as zero, and may keep what it computes from that only in nodes of <see cref="Along"/>.
    /// </param>
    public ImplicitSeries(Symbol eps, IReadOnlyList<Symbol> unknowns, Matrix leading, Func<int, Matrix> correction)
    {
        (orders, this.correction) = ([leading], correction);
        Value = new(leading.Field, unknowns.Count, 1, (i, _) => new(leading.Field, k => Coefficient(i, k)));
        Along = new(eps, unknowns.Select((symbol, i) => KeyValuePair.Create(symbol, Value[i, 0])).ToDictionary());
    }

    /// <summary>The series, as a column.</summary>
    public SeriesMatrix Value { get; }

    /// <summary>Evaluates field elements on the series.</summary>
    public Composition Along { get; }

    private Fraction Coefficient(int row, int k)
    {
        if (k == orders.Count && !isProvisional)
        {
            isProvisional = true;
            orders.Add(correction(k));
            isProvisional = false;
            Along.Forget(k);
            foreach (var series in Value.Entries)
            {
                series.Forget(k);
            }
        }

        return k < orders.Count ? orders[k][row, 0] : Value.Field.Zero;
    }
}
