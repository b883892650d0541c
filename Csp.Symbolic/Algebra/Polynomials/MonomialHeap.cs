using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// Merges descending streams of monomials: a max-heap of stream numbers, ordered by the monomial at the head of each.
/// </summary>
internal sealed class MonomialHeap(int streams, int words)
{
    private readonly ulong[] heads = new ulong[streams * words];
    private readonly int[] heap = new int[streams];
    private int count;

    public bool IsEmpty => count == 0;

    public int Top => heap[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Head(int stream) => new(heads, stream * words, words);

    /// <summary>Enters a stream whose head has been written.</summary>
    public void Push(int stream)
    {
        var place = count;
        count++;
        while (place > 0)
        {
            var parent = (place - 1) / 2;
            if (!Precedes(stream, heap[parent]))
            {
                break;
            }

            heap[place] = heap[parent];
            place = parent;
        }

        heap[place] = stream;
    }

    public void Pop()
    {
        count--;
        heap[0] = heap[count];
        Sink();
    }

    /// <summary>Restores the order after the top stream's head has been replaced.</summary>
    public void Sink()
    {
        var stream = heap[0];
        var place = 0;
        for (var child = 1; child < count; child = (2 * place) + 1)
        {
            if (child + 1 < count && Precedes(heap[child + 1], heap[child]))
            {
                child++;
            }

            if (!Precedes(heap[child], stream))
            {
                break;
            }

            heap[place] = heap[child];
            place = child;
        }

        heap[place] = stream;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Precedes(int a, int b)
    {
        unchecked
        {
            var first = a * words;
            var second = b * words;
            var last = first + words - 1;
            while (first < last && heads[first] == heads[second])
            {
                first++;
                second++;
            }

            return heads[first] > heads[second];
        }
    }
}
