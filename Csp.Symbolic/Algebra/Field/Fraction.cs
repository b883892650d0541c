namespace Csp.Symbolic.Algebra;

/// <summary>
/// An immutable element of the field: an integer polynomial over a positive integer and a factored denominator, with
/// nothing in common. The numerator is reduced by the kernels' relations, so it is zero exactly when those relations
/// make the element zero.
/// </summary>
internal sealed class Fraction : IEquatable<Fraction>
{
    // Handing an operation to another thread costs about as much as this many products of terms.
    private const int PairsWorthThread = 1000;

    private readonly Polynomial? numerator;
    private readonly Integer divisor;
    private readonly Pole[]? denominator;

    // If set, the parts are those of its value, which any question about them waits for.
    private readonly Postponed<Fraction>? postponed;

    private Fraction(Field field, Polynomial numerator, Integer divisor, Pole[] denominator)
    {
        Field = field;
        this.numerator = numerator;
        this.divisor = divisor;
        this.denominator = denominator;
    }

    private Fraction(Field field, Postponed<Fraction> postponed)
    {
        Field = field;
        this.postponed = postponed;
    }

    public Field Field { get; }

    public Polynomial Numerator => numerator ?? Settled.numerator!;

    public Integer Divisor => Settled.divisor;

    public Pole[] Denominator => denominator ?? Settled.denominator!;

    /// <summary>Whether another thread has yet to compute it. See <see cref="Work.InParallel"/>.</summary>
    public bool IsPending => postponed is { IsKnown: false };

    /// <summary>Like <see cref="IsZero"/>, but false where that would have to wait.</summary>
    public bool IsKnownToBeZero => !IsPending && IsZero;

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => Numerator.IsOne && Divisor.IsOne && Denominator.Length == 0;

    /// <summary>The generators that occur, not counting those inside kernels.</summary>
    public IEnumerable<Generator> Generators =>
        Numerator
            .Variables.Union(Denominator.SelectMany(pole => pole.Factor.Polynomial.Variables))
            .Select(v => Field.Generators[v]);

    /// <summary>The kernels that occur, each after those inside it, and perhaps more than once.</summary>
    public IEnumerable<Kernel> Kernels =>
        Generators.OfType<Kernel>().SelectMany(kernel => kernel.Parts.SelectMany(part => part.Kernels).Append(kernel));

    /// <summary>The symbols that occur, inside kernels too.</summary>
    public IEnumerable<Symbol> Symbols => Generators.SelectMany(generator => generator.Symbols).Distinct();

    private Fraction Settled => postponed?.Value ?? this;

    public static Fraction operator -(Fraction a) =>
        a.IsPending ? Postpone(a, a, static (x, _) => x.Over(-x.Numerator)) : a.Over(-a.Numerator);

    public static Fraction operator +(Fraction a, Fraction b)
    {
        if (Work.Backlog is not null && (a.IsPending || b.IsPending))
        {
            return Postpone(a, b, static (x, y) => x + y);
        }

        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        return new FractionSum(a.Field).Add(a).Add(b).Total();
    }

    public static Fraction operator -(Fraction a, Fraction b)
    {
        if (Work.Backlog is not null && b.IsPending)
        {
            return Postpone(a, b, static (x, y) => x - y);
        }

        return b.IsZero ? a : new FractionSum(a.Field).Add(a).Add(b, -1).Total();
    }

    public static Fraction operator *(Fraction a, Fraction b)
    {
        if (IsWorthPostponing(PairsOf(a, b)))
        {
            return Postpone(a, b, static (x, y) => x * y);
        }

        if (a.IsZero || b.IsOne)
        {
            return a;
        }

        if (b.IsZero || a.IsOne)
        {
            return b;
        }

        // Cancelling crosswise first keeps the product small, and without relations nothing more can cancel.
        var left = (a.Numerator, b.Divisor, b.Denominator);
        var right = (b.Numerator, a.Divisor, a.Denominator);
        LowestTerms.Cancel(ref left.Numerator, ref left.Divisor, ref left.Denominator);
        LowestTerms.Cancel(ref right.Numerator, ref right.Divisor, ref right.Denominator);
        var numerator = left.Numerator * right.Numerator;
        var divisor = left.Divisor * right.Divisor;
        var denominator = Poles.Product(left.Denominator, right.Denominator);
        return a.Field.HasRelations
            ? LowestTerms.Of(a.Field, numerator, divisor, denominator)
            : new(a.Field, numerator, divisor, denominator);
    }

    public static Fraction operator /(Fraction a, Fraction b) => a * b.Reciprocal();

    public static Fraction operator +(Fraction a, int b) => a + a.Field.Constant(b);

    public static Fraction operator -(int a, Fraction b) => b.Field.Constant(a) - b;

    public static Fraction operator *(Fraction a, Rational b) => a * a.Field.Constant(b);

    public static Fraction operator /(int a, Fraction b) => b.Reciprocal() * a;

    /// <summary>
    /// Takes the parts as they are. Parts that may have a common factor can be an operand of <see cref="FractionSum"/>,
    /// and nothing else.
    /// </summary>
    public static Fraction FromLowestTerms(Field field, Polynomial numerator, Integer divisor, Pole[] denominator) =>
        new(field, numerator, divisor, denominator);

    /// <summary>The products of terms in a·b, taken to be many while one of the two is pending.</summary>
    public static long PairsOf(Fraction a, Fraction b) =>
        a.IsPending || b.IsPending ? PairsWorthThread : (long)a.Numerator.Count * b.Numerator.Count;

    public static bool IsWorthPostponing(long pairs) => pairs >= PairsWorthThread && Work.Backlog is not null;

    /// <summary>
    /// The result of an operation, computed by any thread once its operands are, if the work allows that.
    /// </summary>
    /// <param name="field">The field of the result.</param>
    /// <param name="operands">All the fractions that it reads which may be pending.</param>
    /// <param name="compute">It must add nothing to the field, since the order of additions shows.</param>
    public static Fraction Postpone(Field field, IEnumerable<Fraction> operands, Func<Fraction> compute)
    {
        if (Work.Backlog is not { } backlog)
        {
            return compute();
        }

        Chore[] inputs = [.. operands.Where(operand => operand.IsPending).Select(operand => operand.postponed!.Chore)];
        return new(field, new Postponed<Fraction>(backlog, () => compute().Settled, inputs));
    }

    /// <summary>Another numerator over this denominator, without cancelling.</summary>
    public Fraction Over(Polynomial numerator) => new(Field, numerator, Divisor, Denominator);

    /// <summary>The one operation that can bring in a new denominator, and so the one that factors.</summary>
    public Fraction Reciprocal()
    {
        if (IsZero)
        {
            throw new DivideByZeroException("division by zero");
        }

        var (content, factors) = Field.Factorize(Numerator);
        Pole[] poles =
        [
            .. factors
                .Select(factor => new Pole(Field.Intern(factor.Factor), factor.Power))
                .OrderBy(pole => pole.Factor.Id),
        ];
        var numerator = Poles.Expand(Denominator).Scale(Divisor * content.Sign);
        return Field.HasRelations
            ? LowestTerms.Of(Field, numerator, content.Abs, poles)
            : new(Field, numerator, content.Abs, poles);
    }

    public Fraction Pow(int exponent) =>
        exponent switch
        {
            < 0 => Reciprocal().Pow(-exponent),
            0 => Field.One,
            1 => this,
            _ => LowestTerms.Of(
                Field,
                Numerator.Pow(exponent),
                Divisor.Pow(exponent),
                Array.ConvertAll(Denominator, pole => pole with { Order = pole.Order * exponent })
            ),
        };

    public Rational? AsRational() =>
        Numerator.IsConstant && Denominator.Length == 0
            ? new Rational(Numerator.LeadingCoefficient.Big, Divisor.Big)
            : null;

    public Generator? AsGenerator() =>
        Numerator is { Count: 1, Variables: [var v] } && IsIdenticalTo(Field.Generators[v].Value)
            ? Field.Generators[v]
            : null;

    /// <summary>This over another, if that is plainly a number.</summary>
    public Rational? RatioTo(Fraction other) =>
        !other.IsZero
        && Poles.AreEqual(Denominator, other.Denominator)
        && Numerator.PrimitivePart().Equals(other.Numerator.PrimitivePart())
            ? new Rational(
                (Numerator.LeadingCoefficient * other.Divisor).Big,
                (other.Numerator.LeadingCoefficient * Divisor).Big
            )
            : null;

    /// <summary>
    /// A number times powers of irreducible polynomials, negative for the denominator's. This must not be zero.
    /// </summary>
    public (Rational Number, IReadOnlyList<FactorPower> Factors) Factorize()
    {
        var (content, factors) = Field.Factorize(Numerator);
        return (
            new(content.Big, Divisor.Big),
            [.. factors, .. Denominator.Select(pole => new FactorPower(pole.Factor.Polynomial, -pole.Order))]
        );
    }

    public bool DependsOn(Symbol symbol) => Generators.Any(generator => generator.Symbols.Contains(symbol));

    /// <summary>
    /// This as a polynomial in one generator, from the constant term up, or null if the generator is in the denominator
    /// or in a kernel.
    /// </summary>
    public Fraction[]? CoefficientsIn(Generator generator)
    {
        if (Denominator.Any(pole => pole.Factor.Polynomial.Degree(generator.Index) > 0))
        {
            return null;
        }

        if (generator is Symbol symbol && Generators.OfType<Kernel>().Any(kernel => kernel.Symbols.Contains(symbol)))
        {
            return null;
        }

        var parts = Numerator.CoefficientsIn(generator.Index);
        return Array.ConvertAll(parts, part => LowestTerms.Of(Field, part, Divisor, Denominator));
    }

    public Expression ToExpression() => DisplayStyle.SelfContained.Of(this);

    /// <summary>Exact. Only a relation can give one element two forms.</summary>
    public bool Equals(Fraction? other) =>
        other is not null && (IsIdenticalTo(other) || (Field.HasRelations && (this - other).IsZero));

    public override bool Equals(object? obj) => Equals(obj as Fraction);

    // Nothing finer is the same for all the forms of one element. Key tables by the numerator instead.
    public override int GetHashCode() => IsZero ? 0 : 1;

    public override string ToString() => ToExpression().ToString();

    private static Fraction Postpone(Fraction a, Fraction b, Func<Fraction, Fraction, Fraction> operation) =>
        Postpone(a.Field, [a, b], () => operation(a, b));

    private bool IsIdenticalTo(Fraction other) =>
        Numerator.Equals(other.Numerator) && Divisor == other.Divisor && Poles.AreEqual(Denominator, other.Denominator);
}
