using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>An unbounded integer that allocates nothing up to 63 bits, where BigInteger allocates past 31.</summary>
internal readonly struct Integer : IEquatable<Integer>, IComparable<Integer>
{
    private readonly long small;

    // A boxed BigInteger, present exactly when the magnitude needs more than 63 bits.
    private readonly object? large;

    private Integer(long small, object? large) => (this.small, this.large) = (small, large);

    public static Integer One => new(1, null);

    public bool IsSmall => large is null;

    /// <summary>The value, if <see cref="IsSmall"/>.</summary>
    public long Small => small;

    public bool IsZero => small == 0 && large is null;

    public bool IsOne => small == 1;

    public int Sign => large is null ? Math.Sign(small) : ((BigInteger)large).Sign;

    public BigInteger Big => large is null ? small : (BigInteger)large;

    public Integer Abs => Sign < 0 ? -this : this;

    /// <summary>The least b with |this| &lt; 2^b.</summary>
    public int Bits => large is null ? 64 - BitOperations.LeadingZeroCount((ulong)Math.Abs(small)) : (int)BigInteger.Abs(Big).GetBitLength();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Integer(long value) => value == long.MinValue ? Boxed(value) : new(value, null);

    public static implicit operator Integer(BigInteger value) =>
        value.GetBitLength() < 64 ? (Integer)(long)value : Boxed(value);

    public static Integer operator -(Integer a) => a.large is null ? new(-a.small, null) : Boxed(-a.Big);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator +(Integer a, Integer b)
    {
        var sum = unchecked(a.small + b.small);
        return a.large is null && b.large is null && ((a.small ^ sum) & (b.small ^ sum)) >= 0 ? sum : AddLarge(a, b);
    }

    public static Integer operator -(Integer a, Integer b) => a.large is null && b.large is null ? a + -b : a.Big - b.Big;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator *(Integer a, Integer b)
    {
        var high = Math.BigMul(a.small, b.small, out long low);
        return a.large is null && b.large is null && high == low >> 63 ? low : MultiplyLarge(a, b);
    }

    /// <summary>The quotient, rounded towards zero.</summary>
    public static Integer operator /(Integer a, Integer b) => a.large is null && b.large is null ? a.small / b.small : a.Big / b.Big;

    /// <summary>The remainder, with the sign of <paramref name="a"/>.</summary>
    public static Integer operator %(Integer a, Integer b) => a.large is null && b.large is null ? a.small % b.small : a.Big % b.Big;

    public static bool operator ==(Integer a, Integer b) => a.Equals(b);

    public static bool operator !=(Integer a, Integer b) => !a.Equals(b);

    /// <summary>The integer high·2^64 + low.</summary>
    public static Integer FromWords(long high, ulong low) =>
        high == unchecked((long)low) >> 63 ? unchecked((long)low) : Boxed(new Int128(unchecked((ulong)high), low));

    public static Integer Gcd(Integer a, Integer b)
    {
        if (a.large is not null || b.large is not null)
        {
            return BigInteger.GreatestCommonDivisor(a.Big, b.Big);
        }

        var (x, y) = (Math.Abs(a.small), Math.Abs(b.small));
        while (y != 0)
        {
            (x, y) = (y, x % y);
        }

        return x;
    }

    public static Integer Lcm(Integer a, Integer b) => a / Gcd(a, b) * b;

    public Integer Pow(int exponent) => BigInteger.Pow(Big, exponent);

    /// <summary>The residue in [0, modulus).</summary>
    public long Mod(long modulus)
    {
        var remainder = large is null ? small % modulus : (long)(Big % modulus);
        return remainder < 0 ? remainder + modulus : remainder;
    }

    public bool Equals(Integer other) => large is null || other.large is null ? small == other.small && large == other.large : Big == other.Big;

    public override bool Equals(object? obj) => obj is Integer other && Equals(other);

    public override int GetHashCode() => large?.GetHashCode() ?? small.GetHashCode();

    public int CompareTo(Integer other) => large is null && other.large is null ? small.CompareTo(other.small) : Big.CompareTo(other.Big);

    public override string ToString() => large is null ? small.ToString(CultureInfo.InvariantCulture) : Big.ToString(CultureInfo.InvariantCulture);

    private static Integer Boxed(BigInteger value) => new(0, value);

    private static Integer AddLarge(Integer a, Integer b) => a.IsZero ? b : b.IsZero ? a : a.Big + b.Big;

    private static Integer MultiplyLarge(Integer a, Integer b) => a.IsOne ? b : b.IsOne ? a : a.Big * b.Big;
}
