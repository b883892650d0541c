using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Merges descending streams of monomials: a max-heap of stream numbers, ordered by the monomial at the head of each.</summary>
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
        var place = count++;
        for (; place > 0 && Precedes(stream, heap[(place - 1) / 2]); place = (place - 1) / 2)
        {
            heap[place] = heap[(place - 1) / 2];
        }

        heap[place] = stream;
    }

    public void Pop()
    {
        heap[0] = heap[--count];
        Sink();
    }

    /// <summary>Restores the order after the top stream's head has been replaced.</summary>
    public void Sink()
    {
        var (stream, place) = (heap[0], 0);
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

            (heap[place], place) = (heap[child], child);
        }

        heap[place] = stream;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Precedes(int a, int b) => Packing.Compare(Head(a), Head(b)) > 0;
}
