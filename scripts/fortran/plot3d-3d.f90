! A PLOT3D grid of two blocks with iblank, in a derived type.
program grid
  type zone
    integer :: ni, nj, nk
    real(8), allocatable, dimension(:, :, :) :: x, y, z
    integer, allocatable :: iblank(:, :, :)
  end type
  type(zone), allocatable :: b(:)
  nblocks = 2
  allocate(b(nblocks))
  b%ni = [3, 2]; b%nj = [2, 4]; b%nk = 2
  open(1, file='out.dat', form='unformatted')
  write(1) nblocks
  write(1) (b(m)%ni, b(m)%nj, b(m)%nk, m = 1, nblocks)
  do m = 1, nblocks
    allocate(b(m)%x(b(m)%ni, b(m)%nj, b(m)%nk), b(m)%y(b(m)%ni, b(m)%nj, b(m)%nk))
    allocate(b(m)%z(b(m)%ni, b(m)%nj, b(m)%nk), b(m)%iblank(b(m)%ni, b(m)%nj, b(m)%nk))
    do k = 1, b(m)%nk
      do j = 1, b(m)%nj
        do i = 1, b(m)%ni
          b(m)%x(i, j, k) = i; b(m)%y(i, j, k) = j; b(m)%z(i, j, k) = 10 * m + k
          b(m)%iblank(i, j, k) = merge(0, 1, i == j)
        end do
      end do
    end do
    write(1) b(m)%x, b(m)%y, (((b(m)%z(i, j, k), i = 1, b(m)%ni), j = 1, b(m)%nj), k = 1, b(m)%nk), b(m)%iblank
  end do
end program
