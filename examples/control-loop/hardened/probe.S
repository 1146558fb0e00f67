/* A load that survives an error which EDAC cannot correct. Any other such load still stops the program. */

#define ASI_PAST_CACHE 0
#define FUNCTION(name) .global name; .type name, #function; name:
#define END(name) .size name, . - name

        .text

/* int probe(const int *address) */
FUNCTION(probe)
        lda     [%o0] ASI_PAST_CACHE, %o0
        retl
         nop
END(probe)

/* Traps are off, %l1 is the address of the load and %l2 the next one. The probe's %o0 is %i0 here. */
FUNCTION(data_access_trap)
        rd      %psr, %l0
        set     probe, %l3
        cmp     %l1, %l3
        tne     1                       ! with traps off, this stops the processor
        wr      %l0, %psr               ! gives back the condition codes, three instructions from now
        clr     %i0
        nop
        nop
        jmp     %l2
         rett   %l2 + 4
END(data_access_trap)

        .section .note.GNU-stack, "", @progbits
