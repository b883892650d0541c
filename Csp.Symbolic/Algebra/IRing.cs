namespace Csp.Symbolic.Algebra;

/// <summary>Multiple · Left · Right, as one term of a sum.</summary>
internal readonly record struct Summand<T>(T Left, T Right, int Multiple = 1);

/// <summary>All that a recurrence needs of its coefficients: sums of products, and solving with a matrix.</summary>
internal interface IRing<T>
{
    T Zero { get; }

    T One { get; }

    T Constant(Rational value);

    /// <summary>Whether it is plainly zero. Depending on the ring, other elements may be zero in disguise.</summary>
    bool IsZero(T value);

    /// <summary>The same for skipping work, where false will do for a value that is still being computed.</summary>
    bool IsKnownToBeZero(T value) => IsZero(value);

    T Sum(ReadOnlySpan<Summand<T>> terms);

    /// <summary>
    /// Prepares a square matrix for solving. A singular one throws <see cref="DivideByZeroException"/>.
    /// </summary>
    ISolver<T> Factor(Matrix<T> matrix);

    T Add(T a, T b) => Sum([new(a, One), new(b, One)]);

    T Subtract(T a, T b) => Sum([new(a, One), new(b, One, -1)]);

    T Negate(T a) => Sum([new(a, One, -1)]);

    T Multiply(T a, T b) => Sum([new(a, b)]);

    T Scale(T a, Rational factor) => Multiply(a, Constant(factor));
}

/// <summary>
/// A kind of number in which any formula has a value: exact fractions, nodes of a graph, doubles, reals of high
/// precision, residues or Taylor series. Where there is no value, an <see cref="ArithmeticException"/> says why.
/// </summary>
internal interface INumbers<T> : IRing<T>
{
    /// <summary>The product of powers, which may be negative.</summary>
    T Product(ReadOnlySpan<T> bases, ReadOnlySpan<int> exponents);

    T Apply(KernelFunction function, IReadOnlyList<T> arguments);

    T Power(T basis, int exponent) => Product([basis], [exponent]);

    T Divide(T a, T b) => Product([a, b], [1, -1]);

    ISolver<T> IRing<T>.Factor(Matrix<T> matrix) => new Elimination<T>(matrix, this, IsZero);
}

/// <summary>Divides by one square matrix M.</summary>
internal interface ISolver<T>
{
    /// <summary>M⁻¹·right.</summary>
    Matrix<T> Solve(Matrix<T> right);

    /// <summary>left·M⁻¹.</summary>
    Matrix<T> SolveOnTheRight(Matrix<T> left);
}
