/* Part of the memory of Arm's MPS2 board with the AN386 image, a Cortex-M4F. */
MEMORY
{
  FLASH   : ORIGIN = 0x00000000, LENGTH = 256K
  VECTORS : ORIGIN = 0x00040000, LENGTH = 256K
  RAM     : ORIGIN = 0x20000000, LENGTH = 256K
}

/* The known vectors have a section of their own, so that they do not count as the codec's flash. */
SECTIONS
{
  .known_vectors : { *(.known_vectors) } > VECTORS
}
