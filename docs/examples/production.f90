! Plans four months of production and storage at the lowest cost.
!   gfortran $(pkg-config --variable=fortran_source pdnet) production.f90 $(pkg-config --libs pdnet)
program production
  use pdnet_api
  implicit none
  integer, parameter :: months = 4, factory = months + 1
  integer, parameter :: orders(months) = [60, 80, 130, 90]
  integer, parameter :: unit_cost(months) = [10, 11, 14, 12]
  integer, parameter :: most_made = 100, most_stored = 45, storage_cost = 1
  type(pdnet_solver) :: solver
  integer :: flow(2 * months - 1), total, code, m

  ! Nodes 1 to 4 are the months. Arcs lead from the factory to each, then from each to the next.
  solver = pdnet_create()
  code = pdnet(solver, &
    strn=[(factory, m = 1, months), (m, m = 1, months - 1)], &
    endn=[(m, m = 1, months), (m + 1, m = 1, months - 1)], &
    b=[-orders, sum(orders)], &
    c=[unit_cost, (storage_cost, m = 1, months - 1)], &
    u=[(most_made, m = 1, months), (most_stored, m = 1, months - 1)], &
    optflo=flow)
  if (code == PDNET_OPTIMAL) code = pdnet_getintinfo(solver, 'objective', total)
  if (code /= PDNET_OPTIMAL) error stop pdnet_message(solver)

  print '(a, i0)', 'total cost ', total
  print '(a, *(i5))', 'made  ', flow(:months)
  print '(a, *(i5))', 'stored', flow(months + 1:)
  call pdnet_destroy(solver)
end program
