using System.Runtime.InteropServices;

namespace Csp.Symbolic.Algebra;

/// <summary>An immutable matrix over a ring.</summary>
internal sealed class Matrix<T>
{
    private readonly T[] entries;

    public Matrix(IRing<T> ring, int rows, int columns, Func<int, int, T> entry)
    {
        Ring = ring;
        Rows = rows;
        Columns = columns;
        entries = new T[rows * columns];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / columns, i % columns);
        }
    }

    public IRing<T> Ring { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Row by row.</summary>
    public IReadOnlyList<T> Entries => entries;

    public bool IsZero => Array.TrueForAll(entries, Ring.IsZero);

    public T this[int row, int column] => entries[(row * Columns) + column];

    public static Matrix<T> operator -(Matrix<T> a) => a.Map(a.Ring.Negate);

    public static Matrix<T> operator +(Matrix<T> a, Matrix<T> b) =>
        new(a.Ring, a.Rows, a.Columns, (i, j) => a.Ring.Add(a[i, j], b[i, j]));

    public static Matrix<T> operator -(Matrix<T> a, Matrix<T> b) =>
        new(a.Ring, a.Rows, a.Columns, (i, j) => a.Ring.Subtract(a[i, j], b[i, j]));

    public static Matrix<T> operator *(Matrix<T> a, Matrix<T> b) =>
        new(a.Ring, a.Rows, b.Columns, (i, j) => a.RowTimesColumn(i, b, j));

    public Matrix<T> Map(Func<T, T> function) => Map(Ring, function);

    public Matrix<TOther> Map<TOther>(IRing<TOther> ring, Func<T, TOther> function) =>
        new(ring, Rows, Columns, (i, j) => function(this[i, j]));

    public Matrix<T> RowRange(int first, int count) => new(Ring, count, Columns, (i, j) => this[first + i, j]);

    public Matrix<T> ColumnRange(int first, int count) => new(Ring, Rows, count, (i, j) => this[i, first + j]);

    public Matrix<T> Pick(IReadOnlyList<int> rows) => new(Ring, rows.Count, Columns, (i, j) => this[rows[i], j]);

    public Matrix<T> Pick(IReadOnlyList<int> rows, IReadOnlyList<int> columns) =>
        new(Ring, rows.Count, columns.Count, (i, j) => this[rows[i], columns[j]]);

    public Matrix<T> Above(Matrix<T> lower) =>
        new(Ring, Rows + lower.Rows, Columns, (i, j) => i < Rows ? this[i, j] : lower[i - Rows, j]);

    public Matrix<T> Transpose() => new(Ring, Columns, Rows, (i, j) => this[j, i]);

    private T RowTimesColumn(int row, Matrix<T> right, int column)
    {
        if (Columns == 1)
        {
            return Ring.Multiply(this[row, 0], right[0, column]);
        }

        var terms = new List<Summand<T>>();
        for (var k = 0; k < Columns; k++)
        {
            if (!Ring.IsKnownToBeZero(this[row, k]) && !Ring.IsKnownToBeZero(right[k, column]))
            {
                terms.Add(new(this[row, k], right[k, column]));
            }
        }

        return Ring.Sum(CollectionsMarshal.AsSpan(terms));
    }
}

/// <summary>The usual ways to make a matrix.</summary>
internal static class Matrix
{
    public static Matrix<T> Identity<T>(IRing<T> ring, int size) =>
        new(ring, size, size, (i, j) => i == j ? ring.One : ring.Zero);

    public static Matrix<T> Zero<T>(IRing<T> ring, int rows, int columns) =>
        new(ring, rows, columns, (_, _) => ring.Zero);

    public static Matrix<T> Column<T>(IRing<T> ring, IReadOnlyList<T> entries) =>
        new(ring, entries.Count, 1, (i, _) => entries[i]);

    public static Matrix<Fraction> Jacobian(
        Field field,
        IReadOnlyList<Fraction> functions,
        IReadOnlyList<Derivation> by
    ) => new(field, functions.Count, by.Count, (i, j) => by[j].Of(functions[i]));

    /// <summary>Throws <see cref="DivideByZeroException"/> if the matrix is singular.</summary>
    public static Matrix<Fraction> Inverse(this Matrix<Fraction> matrix) => new BlockTriangularForm(matrix).Inverse();
}

/// <summary>Solves by multiplying with an inverse.</summary>
internal sealed class InverseSolver<T>(Matrix<T> inverse) : ISolver<T>
{
    public Matrix<T> Solve(Matrix<T> right) => inverse * right;

    public Matrix<T> SolveOnTheRight(Matrix<T> left) => left * inverse;
}
